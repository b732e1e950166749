package io.colom.engine.manifest;

import io.colom.records.Layout;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a name in a store stands for.
 *
 * @param id never reused
 * @param layout that of a table, or null for a plain keyspace
 */
public record Space(int id, @Nullable Layout layout) {
    /** The layouts of the tables among some spaces, by id. */
    public static Map<Integer, Layout> layouts(Collection<Space> spaces) {
        Map<Integer, Layout> layouts = new HashMap<>();
        for (Space space : spaces) {
            if (space.layout != null) {
                layouts.put(space.id, space.layout);
            }
        }
        return layouts;
    }
}
