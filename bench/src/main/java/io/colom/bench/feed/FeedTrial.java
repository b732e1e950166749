package io.colom.bench.feed;

import com.google.common.primitives.Bytes;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Contender;
import io.colom.bench.CpuClock;
import io.colom.bench.Folders;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.keys.Entries;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Times one engine's puts with and without a feed, the feed's reading, a replica and a follower, and checks each. */
record FeedTrial(Contender contender, int puts) implements Trial<FeedReport.Figures> {
    private static final int RESUMES = 100;
    private static final int PUTS_PER_REFRESH = 1000;
    private static final int CHECKED_KEYS = 10_000;

    @Override
    public FeedReport.Figures run(Path dir) throws IOException {
        measure(dir.resolve("warm-up"), puts / 2);
        Folders.delete(dir.resolve("warm-up"));
        return measure(dir.resolve("timed"), puts);
    }

    private FeedReport.Figures measure(Path dir, int count) throws IOException {
        Files.createDirectories(dir);
        double plainRate;
        try (Node plain = Node.open(contender, dir.resolve("plain"), Node.Role.PLAIN)) {
            plainRate = fill(plain, count, new long[RESUMES]);
        }
        Folders.delete(dir.resolve("plain"));

        List<byte[]> commits = new ArrayList<>(count);
        double feedRate;
        double readRate;
        double resumeMicros;
        double refreshMicros;
        try (Node primary = Node.open(contender, dir.resolve("primary"), Node.Role.PRIMARY)) {
            long[] positions = new long[RESUMES];
            feedRate = fill(primary, count, positions);
            long start = System.nanoTime();
            primary.read(positions[0], count, commits::add);
            readRate = count / Units.secondsSince(start);
            resumeMicros = timeResumes(primary, positions, count);
            try (Node follower = Node.open(contender, dir.resolve("primary"), Node.Role.FOLLOWER)) {
                refreshMicros = timeRefreshes(primary, follower, count);
            }
        }
        Folders.delete(dir.resolve("primary"));
        return new FeedReport.Figures(
                plainRate,
                feedRate,
                readRate,
                timeReplica(dir.resolve("replica"), commits),
                resumeMicros,
                refreshMicros);
    }

    /** Puts random keys, notes the position at even steps, and gives the puts a second. */
    private static double fill(Node node, int count, long[] positions) {
        int step = count / positions.length;
        long start = System.nanoTime();
        for (int i = 0; i < count; i++) {
            if (i % step == 0 && i / step < positions.length) {
                positions[i / step] = node.position();
            }
            byte[] key = key(i);
            node.put(key, Entries.value(key));
        }
        return count / Units.secondsSince(start);
    }

    private static double timeResumes(Node primary, long[] positions, int count) {
        double[] micros = new double[positions.length];
        for (int i = 0; i < positions.length; i++) {
            List<byte[]> first = new ArrayList<>();
            long start = System.nanoTime();
            primary.read(positions[i], 1, first::add);
            micros[i] = Units.secondsSince(start) * 1e6;
            if (Bytes.indexOf(first.getFirst(), key(i * (count / positions.length))) < 0) {
                throw new BenchmarkException("the feed resumes with the wrong commit after position " + positions[i]);
            }
        }
        return CpuClock.median(Arrays.stream(micros));
    }

    private static double timeRefreshes(Node primary, Node follower, int firstKey) {
        double[] micros = new double[Math.max(1, firstKey / PUTS_PER_REFRESH)];
        for (int i = 0; i < micros.length; i++) {
            byte[] key = key(firstKey + i);
            primary.put(key, Entries.value(key));
            long start = System.nanoTime();
            follower.refresh();
            micros[i] = Units.secondsSince(start) * 1e6;
            check(follower, key);
        }
        return CpuClock.median(Arrays.stream(micros));
    }

    private double timeReplica(Path dir, List<byte[]> commits) {
        System.gc(); // The commits would otherwise be moved to the old generation on the clock.
        try (Node replica = Node.open(contender, dir, Node.Role.PLAIN)) {
            long start = System.nanoTime();
            commits.forEach(replica::apply);
            double rate = commits.size() / Units.secondsSince(start);
            for (int i = commits.size() - 1; i >= 0; i -= Math.ceilDiv(commits.size(), CHECKED_KEYS)) {
                check(replica, key(i));
            }
            return rate;
        }
    }

    private static void check(Node node, byte[] key) {
        if (!Arrays.equals(node.get(key), Entries.value(key))) {
            throw new BenchmarkException(
                    "a replica or a follower lacks the key " + HexFormat.of().formatHex(key));
        }
    }

    private static byte[] key(int number) {
        return ByteBuffer.allocate(Entries.KEY_BYTES)
                .putLong(Entries.scramble(number))
                .putLong(number)
                .array();
    }
}
