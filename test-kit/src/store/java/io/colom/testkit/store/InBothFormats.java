package io.colom.testkit.store;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.text;

import io.colom.Colom;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.LevelStats;
import io.colom.Options;
import io.colom.testkit.TestClock;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;

/** A store without threads and with a clock of its own, once in each format. */
@ParameterizedClass
@FieldSource("FORMATS")
public abstract class InBothFormats {
    static final List<Format> FORMATS = List.of(Format.SSTABLE, Format.VEST);
    public static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    public final StoreFixture store = new StoreFixture();
    public final TestClock clock = new TestClock(START.toEpochMilli());

    @Parameter
    public Format format;

    public Colom db;

    @AfterEach
    void closeStore() {
        store.close();
    }

    public Colom open() {
        return open(builder -> builder);
    }

    public Colom open(UnaryOperator<Options.Builder> settings) {
        db = store.openWithoutThreads(builder ->
                settings.apply(builder.formats(FormatPolicy.all(format)).clock(clock)));
        return db;
    }

    public long storedEntries() {
        return db.stats().levels().stream().mapToLong(LevelStats::entries).sum();
    }

    public String get(String key) {
        return text(db.get(bytes(key)));
    }

    public static byte[] number(long value) {
        return ByteBuffer.allocate(Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(value)
                .array();
    }
}
