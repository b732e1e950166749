package io.colom.tests.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.Colom;
import io.colom.Snapshot;
import io.colom.tests.table.TableSimulation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** What a store should hold: a sorted map for each keyspace, and a model of each table. */
final class Model {
    static final List<String> KEYSPACES = List.of("default", "second", "third");

    final Map<String, TableSimulation> tables = new TreeMap<>();
    private final Map<String, NavigableMap<String, String>> keyspaces = new HashMap<>();

    /** The keyspaces whose maps have been handed out, and so must be copied before they change. */
    private final Set<String> frozen = new HashSet<>();

    Model() {
        KEYSPACES.forEach(name -> keyspaces.put(name, new TreeMap<>()));
    }

    String get(String keyspace, String key) {
        return keyspaces.get(keyspace).get(key);
    }

    NavigableMap<String, String> changing(String keyspace) {
        if (frozen.remove(keyspace)) {
            keyspaces.put(keyspace, new TreeMap<>(keyspaces.get(keyspace)));
        }
        return keyspaces.get(keyspace);
    }

    NavigableMap<String, String> freeze(String keyspace) {
        frozen.add(keyspace);
        return keyspaces.get(keyspace);
    }

    /** All of it as it is now, for reading. */
    Model freeze() {
        Model copy = new Model();
        KEYSPACES.forEach(name -> copy.keyspaces.put(name, freeze(name)));
        tables.forEach((name, table) -> copy.tables.put(name, table.freeze()));
        return copy;
    }

    /** Reads everything at a snapshot of a store, keyspaces in both directions. */
    void compare(Colom db, Snapshot snapshot) {
        keyspaces.forEach((name, entries) -> {
            ModelCursor cursor = new ModelCursor(snapshot.of(db.keyspace(name)), Span.ALL, entries);
            cursor.runOut(true);
            cursor.runOut(false);
            cursor.close();
        });
        tables.values().forEach(table -> table.compareAll(snapshot.of(table.in(db))));
    }

    void compare(Colom db) {
        try (Snapshot snapshot = db.snapshot()) {
            compare(db, snapshot);
        }
        assertEquals(KEYSPACES, db.keyspaces());
        assertEquals(List.copyOf(tables.keySet()), db.tables());
    }
}
