package io.colom.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import io.colom.cost.Usage;
import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Latencies;
import io.colom.engine.base.Sleep;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.state.StoreFolder;
import io.colom.run.fs.ReadableFile;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The file in which a busy writer shows its figures to other processes. Thread-safe. It is written a second after a
 * sampled operation or an error, so an idle store writes nothing. It is never synced, and no opening depends on it.
 *
 * <pre>
 * u32      CRC32C of the rest
 * u8       version, 1
 * signed   when it was written, in milliseconds since 1970
 * varint   gets, cursors, writes, commits; then the median, 99th percentile and maximum of gets and of commits
 * string   the last error in UTF-8, or empty
 * varint   n, and n times: varint keyspace, and the counts of its {@link Usage} as f64
 * </pre>
 */
public final class StatsFile {
    public static final String NAME = "STATS";

    private static final int VERSION = 1;
    private static final int MAX_BYTES = 32 << 20;
    private static final int READ_TRIES = 3;
    private static final Duration DELAY = Duration.ofSeconds(1);

    private final StoreFolder folder;
    private final StoreSettings settings;
    private final Supplier<Figures> source;
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private final ReentrantLock lock = new ReentrantLock();
    private boolean closed;

    /** What a writer has done, with the use of each keyspace by id. */
    public record Figures(long millis, StoreReport.Traffic traffic, Map<Integer, Usage> usages) {}

    StatsFile(StoreFolder folder, StoreSettings settings, Supplier<Figures> source) {
        this.folder = folder;
        this.settings = settings;
        this.source = source;
    }

    private Path path() {
        return folder.path().resolve(NAME);
    }

    /** Has the file written soon. Never blocks. */
    void schedule() {
        if (!scheduled.get()
                && settings.publishStats()
                && !settings.readOnly()
                && scheduled.compareAndSet(false, true)) {
            settings.resources().threads().runAfter(DELAY, this::write);
        }
    }

    private void write() {
        scheduled.set(false);
        lock.lock();
        try {
            if (!closed) {
                ByteSink out = encode(source.get());
                try (WritableFile file = folder.fs().create(path())) {
                    file.append(out.array(), 0, out.size());
                }
            }
        } catch (IOException | RuntimeException e) {
            DebugLog.note("cannot write " + path(), e);
        } finally {
            lock.unlock();
        }
    }

    /** Deletes the file, whose figures are those of an earlier opening. */
    void clear() {
        if (folder.fs().exists(path())) {
            folder.discard(path());
        }
    }

    /** Deletes the file, and writes it no more. */
    void close() {
        lock.lock();
        try {
            closed = true;
            clear();
        } finally {
            lock.unlock();
        }
    }

    /** The writer's figures, or null if it has shown none. A file that is being written is read again. */
    @Nullable
    Figures read() {
        for (int tries = 0; tries < READ_TRIES && folder.fs().exists(path()); tries++) {
            try (ReadableFile file = folder.fs().open(path())) {
                byte[] bytes = new byte[(int) Math.min(MAX_BYTES, file.sizeBytes())];
                file.read(0, bytes, 0, bytes.length);
                return decode(bytes);
            } catch (IOException | MalformedDataException e) {
                Sleep.uninterruptibly(1_000_000);
            }
        }
        return null;
    }

    /** Describes the content of such a file, or throws {@link MalformedDataException}. */
    public static String describe(byte[] bytes) {
        Figures figures = decode(bytes);
        return "figures of the store's writer at " + Instant.ofEpochMilli(figures.millis) + ": "
                + figures.traffic.gets() + " gets, " + figures.traffic.writes() + " writes";
    }

    private static ByteSink encode(Figures figures) {
        StoreReport.Traffic traffic = figures.traffic;
        ByteSink out = new ByteSink().putInt(0).putByte(VERSION).putSignedVarint(figures.millis);
        out.putVarint(traffic.gets())
                .putVarint(traffic.cursors())
                .putVarint(traffic.writes())
                .putVarint(traffic.commits());
        for (Latencies.Summary each : List.of(traffic.getLatency(), traffic.commitLatency())) {
            out.putVarint(each.medianNanos()).putVarint(each.p99Nanos()).putVarint(each.maxNanos());
        }
        out.putString(Objects.requireNonNullElse(traffic.lastError(), "").getBytes(UTF_8));
        out.putVarint(figures.usages.size());
        figures.usages.forEach((keyspace, usage) -> {
            out.putVarint(keyspace);
            Arrays.stream(usage.counts()).forEach(count -> out.putLong(Double.doubleToLongBits(count)));
        });
        Words.putInt(out.array(), 0, checksum(out.array(), out.size()));
        return out;
    }

    private static Figures decode(byte[] bytes) {
        ByteScanner in = new ByteScanner(bytes, 0, bytes.length);
        if (in.getInt() != checksum(bytes, bytes.length) || in.getUnsignedByte() != VERSION) {
            throw new MalformedDataException("the figures are unfinished, or of another release");
        }
        long millis = in.getSignedVarint();
        StoreReport.Traffic traffic = new StoreReport.Traffic(
                in.getVarint(),
                in.getVarint(),
                in.getVarint(),
                in.getVarint(),
                new Latencies.Summary(in.getVarint(), in.getVarint(), in.getVarint()),
                new Latencies.Summary(in.getVarint(), in.getVarint(), in.getVarint()),
                textOrNull(in.getString()));
        Map<Integer, Usage> usages = new HashMap<>();
        for (int left = in.getCount(in.remaining()); left > 0; left--) {
            int keyspace = in.getCount(Integer.MAX_VALUE);
            double[] counts = new double[Usage.COUNTS];
            Arrays.setAll(counts, _ -> Double.longBitsToDouble(in.getLong()));
            usages.put(keyspace, Usage.of(counts));
        }
        return new Figures(millis, traffic, usages);
    }

    private static @Nullable String textOrNull(byte[] text) {
        return text.length == 0 ? null : new String(text, UTF_8);
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, Integer.BYTES, length - Integer.BYTES);
        return (int) crc.getValue();
    }
}
