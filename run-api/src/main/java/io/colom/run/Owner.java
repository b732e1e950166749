package io.colom.run;

import io.colom.records.Layout;
import org.jspecify.annotations.Nullable;

/**
 * The keyspace or table whose entries a run file holds. Having its name in the file lets a repair do without the
 * manifest.
 *
 * @param name the name of the keyspace or table, or empty for a file that belongs to none
 * @param layout for a table, a layout that is no older than any of the rows
 */
public record Owner(String name, @Nullable Layout layout) {
    static final Owner NONE = new Owner("", null);
}
