package io.colom.engine.read;

import io.colom.codecs.bytes.Words;
import io.colom.compaction.Tree;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.records.Keys;
import io.colom.run.FileCursor;
import io.colom.run.Run;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks up many keys together, one source at a time and in key order. So each is hashed once, the cache misses of a
 * run's filter overlap, and neighbours share the reading of their block. For one call.
 */
final class MultiReader {
    private final PointReader reader;
    private final Version version;
    private final List<Lookup> all = new ArrayList<>();
    private final List<Lookup> unsettled = new ArrayList<>();

    private static final class Lookup {
        final byte[] key;
        final long hash;
        final long head;
        byte @Nullable [] value;
        boolean settled;
        boolean hasOperands;

        /** The file of the current run whose range holds the key, and whether that file's filter passes the key. */
        @Nullable
        RunFile file;

        boolean passesFilter;

        Lookup(byte[] key) {
            this.key = key;
            hash = Keys.hash(key, 0, key.length);
            head = Words.head(key, 0, key.length);
        }
    }

    /** Prepares the lookups. The {@code reader} must already be {@linkplain PointReader#bind bound}. */
    MultiReader(PointReader reader, Version version, List<byte[]> keys) {
        this.reader = reader;
        this.version = version;
        keys.forEach(key -> all.add(new Lookup(key)));
        unsettled.addAll(all);
    }

    /**
     * Returns the values in the order of the keys, with null for an absent key. The {@code check} runs between steps,
     * and throws to end the call.
     */
    List<byte @Nullable []> read(int keyspace, Runnable check) {
        try {
            return readAll(keyspace, check);
        } finally {
            reader.forget();
        }
    }

    private List<byte @Nullable []> readAll(int keyspace, Runnable check) {
        search(version.active);
        if (version.flushing != null) {
            search(version.flushing);
        }
        unsettled.sort((a, b) -> a.head == b.head ? Keys.compare(a.key, b.key) : Long.compareUnsigned(a.head, b.head));
        Tree tree = version.tree(keyspace);
        reader.cursor().findValuesIn(tree.values());
        for (int rank = 0; rank < tree.runCount(); rank++) {
            probe(tree.run(rank));
            searchProbed(check);
        }
        List<byte @Nullable []> values = new ArrayList<>(all.size());
        for (Lookup lookup : all) {
            values.add(lookup.hasOperands ? reader.get(version, lookup.key) : lookup.value);
        }
        return values;
    }

    private void search(Memtable memtable) {
        for (Lookup lookup : unsettled) {
            note(lookup, reader.settles(memtable, lookup.key, lookup.hash));
        }
        unsettled.removeIf(lookup -> lookup.settled);
    }

    private void probe(Run run) {
        for (Lookup lookup : unsettled) {
            lookup.file = run.fileHolding(lookup.key);
        }
        for (Lookup lookup : unsettled) {
            lookup.passesFilter = lookup.file != null && lookup.file.mayContain(lookup.hash);
        }
    }

    private void searchProbed(Runnable check) {
        FileCursor cursor = reader.cursor();
        RunFile lastHit = null;
        for (Lookup lookup : unsettled) {
            RunFile file = lookup.file;
            if (file != null) {
                check.run();
                boolean hit = false;
                if (lookup.passesFilter) {
                    cursor.open(file);
                    hit = file == lastHit ? cursor.findNearby(lookup.key) : cursor.find(lookup.key);
                    lastHit = hit ? file : null;
                }
                reader.filterCounts.note(lookup.passesFilter, hit);
                note(lookup, reader.settles(file, hit, lookup.key));
            }
        }
        unsettled.removeIf(lookup -> lookup.settled);
    }

    /**
     * Records what a source said of a key. Merge operands may lie in several sources, so a key that has any is left to
     * an ordinary get.
     */
    private void note(Lookup lookup, boolean settled) {
        lookup.hasOperands = reader.hasOperands();
        lookup.settled = settled || lookup.hasOperands;
        lookup.value = reader.take();
    }
}
