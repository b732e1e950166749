package io.colom.bench.formats;

import io.colom.bench.BenchmarkException;
import io.colom.bench.keys.Entries;
import io.colom.codecs.bytes.Words;
import io.colom.compaction.CompactionWriter;
import io.colom.compaction.KeepPolicy;
import io.colom.compaction.OutputFiles;
import io.colom.compaction.RunOutput;
import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.FileId;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * The operations that the CoLoM paper times: consecutive integer keys, random 128-byte values, no compression, and no
 * disk, since the files are in the page cache and merges throw their output away. Every value read is checked.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class RunOperations {
    static final int RANGE_ENTRIES = 100;
    static final int VALUE_BYTES = 128;
    private static final int RANDOM_BITS = 39;

    @Param("VEST")
    public String format;

    @Param("1000000")
    public int entries;

    /** Whether, unlike the paper's, keys are 16 bytes that look random, and values are compressed to half. */
    @Param("false")
    public boolean realistic;

    @Param(".")
    public String dir;

    private final SplittableRandom random = new SplittableRandom(1);
    private final FileCursor cursor = new FileCursor(new Entry());
    private final List<RunFile> written = new ArrayList<>();
    private byte[] key;
    private byte[] value;
    private RunFiles files;
    private List<Run> halves;
    private List<Run> evensAndOdds;

    @Setup
    public void writeRuns() throws IOException {
        start(new RunFiles(Path.of(dir), format, realistic), VALUE_BYTES);
        writeWhole();
        writeHalves();
        evensAndOdds = List.of(run(0, entries, 2), run(1, entries, 2));
    }

    void start(RunFiles where, int valueBytes) {
        files = where;
        key = new byte[realistic ? 2 * Long.BYTES : Long.BYTES];
        value = new byte[valueBytes];
    }

    /** Writes the run that is searched. */
    RunFile writeWhole() throws IOException {
        RunFile whole = run(0, entries, 1).file(0);
        cursor.open(whole);
        return whole;
    }

    void writeHalves() throws IOException {
        halves = List.of(run(0, entries / 2, 1), run(entries / 2, entries, 1));
    }

    /** Has every page of the searched run mapped and checked. */
    void readAll() {
        for (int number = 0; number < entries; number++) {
            read(cursor.find(keyOf(number)), number);
        }
    }

    void deleteRuns() throws IOException {
        for (RunFile file : written) {
            file.close();
            Files.delete(file.path());
        }
    }

    @Benchmark
    public int pointLookup() {
        int number = random.nextInt(entries);
        return read(cursor.find(keyOf(number)), number);
    }

    @Benchmark
    public int range() {
        int first = random.nextInt(entries - RANGE_ENTRIES + 1);
        int sum = read(cursor.seek(keyOf(first)), first);
        for (int i = 1; i < RANGE_ENTRIES; i++) {
            sum += read(cursor.nextKey(), first + i);
        }
        return sum;
    }

    /** As the paper's iterators do, this finds where each value is but does not fetch it. */
    @Benchmark
    public int rangeOfKeys() {
        int first = random.nextInt(entries - RANGE_ENTRIES + 1);
        int sum = locate(cursor.seek(keyOf(first)), first);
        for (int i = 1; i < RANGE_ENTRIES; i++) {
            sum += locate(cursor.nextKey(), first + i);
        }
        return sum;
    }

    @Benchmark
    public long mergeDisjoint() throws IOException {
        return merge(halves);
    }

    @Benchmark
    public long mergeInterleaved() throws IOException {
        return merge(evensAndOdds);
    }

    private byte[] keyOf(long number) {
        Words.putLong(key, 0, headOf(number));
        if (realistic) {
            Words.putLong(key, Long.BYTES, Entries.scramble(~number));
        }
        return key;
    }

    /** A key's first eight bytes. A random one lies anywhere in its number's share of all, so that keys ascend. */
    private long headOf(long number) {
        return Long.reverseBytes(
                realistic
                        ? (number << RANDOM_BITS) | (Entries.scramble(number) >>> (Long.SIZE - RANDOM_BITS))
                        : number);
    }

    private int locate(boolean found, long number) {
        check(found && Words.getLong(cursor.entry().key, 0) == headOf(number), number);
        return cursor.valueLength();
    }

    /** A value begins with its key. */
    private int read(boolean found, long number) {
        int length = locate(found, number);
        cursor.copyValue(value, 0);
        check(Words.getLong(value, 0) == headOf(number), number);
        return value[length - 1];
    }

    private void check(boolean right, long number) {
        if (!right) {
            throw new BenchmarkException(format + " gave the wrong entry for key " + number);
        }
    }

    private long merge(List<Run> runs) throws IOException {
        Discard discard = new Discard();
        try (RunOutput output = new RunOutput(files.format, files.options, Long.MAX_VALUE, Long.MAX_VALUE, discard)) {
            CompactionWriter.merge(runs, new KeepPolicy(new long[0], true), output, () -> false);
        }
        if (discard.sizeBytes < (long) entries * value.length / (realistic ? 2 : 1)) {
            throw new BenchmarkException("a merge of " + format + " runs lost entries");
        }
        return discard.sizeBytes;
    }

    private Run run(int from, int to, int step) throws IOException {
        IntStream numbers = IntStream.iterate(from, number -> number < to, number -> number + step);
        written.add(files.write(numbers, number -> keyOf(number).clone(), itsKey -> {
            random.nextBytes(value);
            System.arraycopy(itsKey, 0, value, 0, itsKey.length);
            System.arraycopy(value, 0, value, value.length / 2, realistic ? value.length / 2 : 0);
            return value;
        }));
        return new Run(1, List.of(written.getLast()));
    }

    private static final class Discard implements OutputFiles, WritableFile {
        long sizeBytes;

        @Override
        public Created create() {
            return new Created(1, this);
        }

        @Override
        public void finished(FileId file) {}

        @Override
        public void append(byte[] source, int from, int length) {
            sizeBytes += length;
        }

        @Override
        public void sync() {}

        @Override
        public void close() {}
    }
}
