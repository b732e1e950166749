package io.colom.engine.manifest;

import io.colom.records.Layout;
import io.colom.run.Owner;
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
    /** What the files of some named spaces say of them, by id. */
    public static Map<Integer, Owner> owners(Map<String, Space> spaces) {
        Map<Integer, Owner> owners = new HashMap<>();
        spaces.forEach((name, space) -> owners.put(space.id, new Owner(name, space.layout)));
        return owners;
    }
}
