package io.colom.engine.read;

import io.colom.codecs.bytes.Words;
import io.colom.compaction.Tree;
import io.colom.engine.base.UsageMeter;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.records.Keys;
import io.colom.run.FileCursor;
import io.colom.run.Run;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Looks up many keys together, one source at a time and in key order. So each is hashed once, the cache misses of a
 * run's filter overlap, and neighbours share the reading of their block. For one call.
 */
final class MultiReader {
    private final PointReader reader;
    private final Version version;
    private final List<Wanted> all = new ArrayList<>();
    private final List<Wanted> unsettled = new ArrayList<>();

    private static final class Wanted {
        final byte[] key;
        final long hash;
        final long head;
        byte @Nullable [] value;
        boolean settled;
        boolean hasOperands;

        /** The file of the current run that may hold it, and whether its filter agrees. */
        @Nullable
        RunFile file;

        boolean likely;

        Wanted(byte[] key) {
            this.key = key;
            hash = Keys.hash(key, 0, key.length);
            head = Words.head(key, 0, key.length);
        }
    }

    /** The reader has been bound. */
    MultiReader(PointReader reader, Version version, List<byte[]> keys) {
        this.reader = reader;
        this.version = version;
        keys.forEach(key -> all.add(new Wanted(key)));
        unsettled.addAll(all);
    }

    /** The check is run between steps, and throws to end the call. */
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
        for (int rank = 0; rank < tree.runCount(); rank++) {
            probe(tree.run(rank));
            searchProbed(check);
        }
        List<byte @Nullable []> values = new ArrayList<>(all.size());
        for (Wanted wanted : all) {
            values.add(wanted.hasOperands ? reader.get(version, wanted.key) : wanted.value);
        }
        return values;
    }

    private void search(Memtable memtable) {
        for (Wanted wanted : unsettled) {
            note(wanted, reader.settles(memtable, wanted.key, wanted.hash));
        }
        unsettled.removeIf(wanted -> wanted.settled);
    }

    private void probe(Run run) {
        for (Wanted wanted : unsettled) {
            wanted.file = run.fileHolding(wanted.key);
        }
        for (Wanted wanted : unsettled) {
            wanted.likely = wanted.file != null && wanted.file.mayContain(wanted.hash);
        }
    }

    private void searchProbed(Runnable check) {
        FileCursor cursor = reader.cursor();
        RunFile lastHit = null;
        for (Wanted wanted : unsettled) {
            RunFile file = wanted.file;
            if (file != null) {
                check.run();
                boolean hit = false;
                if (wanted.likely) {
                    cursor.open(file);
                    int openBlock = file == lastHit ? cursor.block() : -1;
                    hit = file == lastHit ? cursor.findNearby(wanted.key) : cursor.find(wanted.key);
                    if (cursor.block() != openBlock) {
                        sampleGet(file);
                    }
                    lastHit = hit ? file : null;
                }
                reader.filterCounts.note(wanted.likely, hit);
                note(wanted, reader.settles(file, hit, wanted.key));
            }
        }
        unsettled.removeIf(wanted -> wanted.settled);
    }

    /** By chance and not by count, since a reader may serve only this call. */
    private static void sampleGet(RunFile file) {
        if (ThreadLocalRandom.current().nextInt(UsageMeter.SAMPLE) == 0) {
            file.sampleGet();
        }
    }

    /** Operands may lie in several sources, so their key is left to an ordinary lookup. */
    private void note(Wanted wanted, boolean settled) {
        wanted.hasOperands = reader.hasOperands();
        wanted.settled = settled || wanted.hasOperands;
        wanted.value = reader.take();
    }
}
