package io.colom.bench.keys;

import com.google.common.primitives.Longs;
import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.bench.Folders;
import io.colom.bench.Trial;
import io.colom.bench.score.Board;
import io.colom.bench.score.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;

/** Fills a store in random order, and then reads it in every way that is asked for. */
record KeysTrial(Entrant entrant, KeyShape shape, Set<Part> parts, KeysBenchmark.Sizes sizes)
        implements Trial<Findings> {
    static final Set<Part> PARTS = Set.of(Part.PUTS, Part.READS, Part.LATENCY, Part.COLD, Part.SYNC);

    private static final long ORDER_SEED = 1;
    private static final int KEYS_PER_EARLY_PUT = 2;

    @Override
    public Findings run(Path dir) throws IOException {
        Findings findings = new Findings();
        Board board = new Board(shape + " keys", Contender.ROCKSDB);
        ObjDoubleConsumer<String> figures = (measure, value) -> findings.add(board, measure, entrant.name(), value);
        long[] sortedIds = shape.sortedIds(sizes.keys());
        long[] shuffledIds = sortedIds.clone();
        Collections.shuffle(Longs.asList(shuffledIds), new SplittableRandom(ORDER_SEED));
        Path store = dir.resolve("store");
        Puts puts = new Puts(store, shape, parts.contains(Part.PUTS) ? figures : (_, _) -> {});

        if (parts.contains(Part.PUTS) || parts.contains(Part.READS)) {
            warmUp(store, puts, Arrays.copyOf(shuffledIds, sizes.keys() / KEYS_PER_EARLY_PUT));
        }
        if (!parts.equals(Set.of(Part.SYNC))) {
            try (Engine engine = entrant.open(store)) {
                // LMDB is here for its reads, which are quickest on the full pages that this order leaves.
                puts.fill(new ClientThreads(engine, 1), entrant.name().equals(Entrant.LMDB) ? sortedIds : shuffledIds);
                puts.weigh("open", sizes.keys());
                if (parts.contains(Part.READS)) {
                    Reads.measureBeforeAndAfterCompacting(engine, sizes.threads(), shape, sortedIds, figures);
                }
                findings.note(entrant.name() + " levels: " + engine.describeLevels());
            }
            puts.weigh("closed", sizes.keys());
        }
        if (parts.contains(Part.COLD)) {
            new ColdGets(entrant.contender(), store, shape, sortedIds).measure(figures, findings::note);
        }
        if (parts.contains(Part.LATENCY)) {
            try (Engine engine = entrant.open(store)) {
                new Latencies(engine, shape, sortedIds).warmUpAndMeasure(figures);
            }
        }
        Folders.delete(store);
        if (parts.contains(Part.PUTS) && sizes.threads() > 1) {
            try (Engine engine = entrant.open(store)) {
                puts.fill(new ClientThreads(engine, sizes.threads()), shuffledIds);
            }
            Folders.delete(store);
        }
        if (parts.contains(Part.SYNC)) {
            new SyncedPuts(entrant.contender(), store, shape).measure(shuffledIds, figures);
        }
        return findings;
    }

    private void warmUp(Path store, Puts puts, long[] ids) throws IOException {
        try (Engine engine = entrant.open(store)) {
            ClientThreads clients = new ClientThreads(engine, 1);
            puts.fillFirst(clients, ids);
            if (parts.contains(Part.READS)) {
                new Reads(clients, shape, Arrays.stream(ids).sorted().toArray()).measure((_, _) -> {});
            }
        }
        Folders.delete(store);
    }
}
