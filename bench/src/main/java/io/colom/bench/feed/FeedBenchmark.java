package io.colom.bench.feed;

import io.colom.bench.Contender;
import io.colom.bench.Units;
import io.colom.bench.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Compares the change feed, a replica and a follower with RocksDB's, the engines in turn. */
public record FeedBenchmark(int puts, int rounds) {
    private static final int MIN_PUTS = 1000;

    /** The trial keeps every commit on the heap between the feed and the replica. */
    private static final long HEAP_BYTES_PER_PUT = 400;

    private static final long HEAP_BYTES = 1L << 30;

    /** Throws {@link IllegalArgumentException} if the request is wrong. */
    public FeedBenchmark {
        if (puts < MIN_PUTS) {
            throw new IllegalArgumentException("it takes at least 1000 puts");
        }
    }

    public FeedReport run(Workspace workspace) throws IOException, InterruptedException {
        Map<String, List<FeedReport.Figures>> figures = new HashMap<>();
        List<String> heap = List.of("-Xmx" + ((HEAP_BYTES + HEAP_BYTES_PER_PUT * puts) >> 20) + "m", "-Xmn128m");
        List<Contender> contenders = Stream.of(Contender.COLOM, Contender.ROCKSDB)
                .map(engine -> Contender.of(engine, Map.of(), 0))
                .toList();
        for (int round = 1; round <= rounds; round++) {
            for (Contender contender : contenders) {
                String label = "round " + round + " of " + rounds + ", " + contender.engine();
                workspace.tell(label);
                figures.computeIfAbsent(contender.engine(), _ -> new ArrayList<>())
                        .add(workspace.run(label, new FeedTrial(contender, puts), FeedReport.Figures.class, heap));
            }
        }
        return new FeedReport(
                Units.whole(puts) + " puts, median of " + rounds + ", "
                        + contenders.getFirst().describeSettings(),
                figures.getOrDefault(Contender.COLOM, List.of()),
                figures.getOrDefault(Contender.ROCKSDB, List.of()));
    }
}
