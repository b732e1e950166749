package io.colom.query.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All columns, or all of one table.
 *
 * @param replaced expressions to take the place of the columns that their aliases name
 */
public record Star(@Nullable Name table, List<Name> excluded, List<Select.Item> replaced, Place place) {
    public static final Star ALL = new Star(null, List.of(), List.of(), Place.NOWHERE);
}
