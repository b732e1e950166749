package io.colom.bench.keys;

import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.bench.Folders;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.Workspace;
import io.colom.bench.score.Board;
import io.colom.bench.score.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Gets from a store of which a quarter fits in memory. The limit is real: {@link Ballast} holds the rest of the
 * machine's memory, so the system chooses what to evict.
 */
final class ScarceMemory {
    private static final int GROWTH = 5;
    private static final int STORE_PER_MEMORY = 4;
    private static final long CACHE_BYTES = 8 << 20;
    private static final int GETS_PER_LOOK = 1000;
    private static final double WARM_UP_SECONDS = 12;
    private static final double SECONDS = 6;

    /** The room that the shared ballast leaves for a trial's JVM, which then takes what it does not need. */
    private static final long JVM_BYTES = 1 << 30;

    /** The heap is touched at the start, so that it takes nothing from the page cache later. */
    private static final List<String> HEAP = List.of("-Xms256m", "-Xmx256m", "-Xmn64m", "-XX:+AlwaysPreTouch");

    private ScarceMemory() {}

    static void measure(
            List<Entrant> entrants,
            List<KeyShape> shapes,
            KeysBenchmark.Sizes sizes,
            Workspace workspace,
            Findings findings)
            throws IOException, InterruptedException {
        if (!Ballast.canBeHeld()) {
            findings.note("gets in a quarter of the memory are measured only on Linux without swap space");
            return;
        }
        List<Gets> trials = new ArrayList<>();
        long largestBytes = 0;
        for (KeyShape shape : shapes) {
            for (Entrant entrant : entrants) {
                Path store = workspace.sharedFolder().resolve(shape + "-" + entrant.name());
                Gets gets = new Gets(entrant, shape, GROWTH * sizes.keys(), store.toString());
                findings.run(workspace, "filling " + entrant.name(), new Fill(gets), entrant.jvmOptions());
                largestBytes = Math.max(largestBytes, Folders.sizeBytes(store));
                trials.add(gets);
            }
        }
        try (Ballast _ = new Ballast(JVM_BYTES + largestBytes / STORE_PER_MEMORY)) {
            for (int round = 0; round < sizes.rounds(); round++) {
                for (Gets gets : trials) {
                    List<String> options = new ArrayList<>(gets.entrant.jvmOptions());
                    options.addAll(HEAP);
                    findings.run(workspace, "scarce memory, " + gets.entrant.name(), gets, options);
                }
            }
        }
    }

    /** Makes the compacted store that some gets are to read. */
    record Fill(Gets gets) implements Trial<Findings> {
        @Override
        public Findings run(Path dir) throws IOException {
            try (Engine engine = gets.entrant.open(Path.of(gets.store))) {
                new ClientThreads(engine, 1).fill(gets.shape, gets.shape.sortedIds(gets.keys));
                engine.compact();
            }
            return new Findings();
        }
    }

    record Gets(Entrant entrant, KeyShape shape, int keys, String store) implements Trial<Findings> {
        @Override
        public Findings run(Path dir) throws IOException {
            Findings findings = new Findings();
            Board board = new Board(shape + " keys", Contender.ROCKSDB);
            Path folder = Path.of(store);
            SplittableRandom random = new SplittableRandom(2);
            try (Engine engine = entrant.contender().withCache(CACHE_BYTES).open(folder);
                    Engine.Table table = engine.table(ClientThreads.TABLE)) {
                // These gets have the code compiled, and the compiler's memory taken, before memory is limited.
                getFor(1, table, random);
                try (Ballast _ = new Ballast(Folders.sizeBytes(folder) / STORE_PER_MEMORY)) {
                    getFor(WARM_UP_SECONDS, table, random);
                    long fetchedBefore = ProcessIo.fetchedBytes();
                    long start = System.nanoTime();
                    long gets = getFor(SECONDS, table, random);
                    double seconds = Units.secondsSince(start);
                    findings.add(board, "gets in a quarter of the memory/s", entrant.name(), gets / seconds);
                    findings.add(
                            board,
                            "read from disk for each, bytes",
                            entrant.name(),
                            (double) (ProcessIo.fetchedBytes() - fetchedBefore) / gets);
                }
            }
            return findings;
        }

        private long getFor(double seconds, Engine.Table table, SplittableRandom random) {
            long gets = 0;
            for (long start = System.nanoTime(); Units.secondsSince(start) < seconds; gets += GETS_PER_LOOK) {
                for (int i = 0; i < GETS_PER_LOOK; i++) {
                    byte[] key = shape.key(shape.id(random.nextInt(keys)));
                    Entries.checkValue(key, Entries.get(table, key));
                }
            }
            return gets;
        }
    }
}
