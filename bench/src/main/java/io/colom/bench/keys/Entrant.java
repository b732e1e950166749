package io.colom.bench.keys;

import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.bench.LmdbEngine;
import io.colom.bench.Workspace;
import io.colom.ycsb.internal.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One column of the key benchmark: RocksDB, LMDB, or CoLoM in some guise.
 *
 * @param contender for LMDB, only what sizes the heap
 */
record Entrant(String name, Contender contender) {
    static final String LMDB = "lmdb";
    private static final String PORTABLE = "portable";

    /** Throws {@link IllegalArgumentException} for an unknown name or a bad property. */
    static Entrant of(String name, Map<String, String> properties, long dataBytes) {
        return new Entrant(
                name,
                switch (name) {
                    case Contender.COLOM, PORTABLE -> Contender.of(Contender.COLOM, properties, dataBytes);
                    case "hybrid", "sstable", "vest" ->
                        Contender.of(Contender.COLOM, properties, dataBytes).with(Settings.FORMATS, name);
                    case Contender.ROCKSDB, LMDB -> Contender.of(Contender.ROCKSDB, properties, dataBytes);
                    default ->
                        throw new IllegalArgumentException("unknown engine '" + name
                                + "': expected colom, portable, hybrid, sstable, vest, rocksdb or lmdb");
                });
    }

    boolean takesPartIn(Part part) {
        return switch (name) {
            case Contender.COLOM -> true;
            case PORTABLE, Contender.ROCKSDB -> part != Part.GROWTH && part != Part.WRITERS;
            case LMDB -> part == Part.READS;
            default -> part != Part.GROWTH && part != Part.WRITERS && part != Part.SENSORS;
        };
    }

    Engine open(Path dir) throws IOException {
        return name.equals(LMDB) ? new LmdbEngine(dir) : contender.open(dir);
    }

    List<String> jvmOptions() {
        List<String> options = new ArrayList<>(contender.heapOptions());
        if (name.equals(LMDB)) {
            options.addAll(LmdbEngine.JVM_OPTIONS);
        } else if (name.equals(PORTABLE)) {
            options.add(Workspace.NO_FLAGS);
        }
        return options;
    }
}
