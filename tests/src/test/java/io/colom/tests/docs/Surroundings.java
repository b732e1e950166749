package io.colom.tests.docs;

import static io.colom.testkit.store.Data.bytes;

import io.colom.Colom;
import io.colom.Keyspace;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** What the examples in the docs take for granted. Each becomes the body of {@link #run} in a class of its own. */
public abstract class Surroundings implements AutoCloseable {
    protected final byte[] key = bytes("key");
    protected final byte[] value = bytes("value");
    protected final byte[] prefix = bytes("k");
    protected final byte[] page = bytes("index");
    protected final byte[] item = bytes("nails");
    protected final Instant instant = Instant.parse("2026-01-06T00:00:00Z");
    protected final Instant monday = Instant.parse("2026-01-05T00:00:00Z");
    protected final Instant friday = Instant.parse("2026-01-09T00:00:00Z");
    protected final long id = 1;
    protected final String name = "nails";
    protected final Schema schema = Schema.builder()
            .key("sensor", Type.STRING)
            .key("time", Type.TIMESTAMP)
            .column("temp", Type.DOUBLE)
            .column("price", Type.decimal(15, 2))
            .build();
    protected final List<Row> rows = List.of(Row.of("a", monday, 21.0, null), Row.of("b", friday, 23.5, 7));

    protected final MeterRegistry registry = new SimpleMeterRegistry();
    protected Path folder;
    protected Colom db;
    protected Keyspace users;
    protected Keyspace sessions;
    protected Keyspace inventory;
    protected Table readings;
    protected Table orders;

    private Path workingFolder;

    final void prepare(Path empty) throws IOException {
        workingFolder = empty;
        folder = path("store");
        db = Colom.open(folder);
        users = db.keyspace("users");
        users.put(key, value);
        sessions = db.keyspace("sessions");
        inventory = db.keyspace("inventory");
        inventory.put(item, new byte[] {3});
        readings = db.table("readings", schema);
        rows.forEach(readings::put);
        orders = db.table(
                "orders",
                Schema.builder()
                        .key("id", Type.LONG)
                        .column("name", Type.STRING)
                        .build());
        db.checkpoint(path("damaged"));
        try (InputStream profile = Colom.class.getResourceAsStream("/io/colom/cost/built-in.profile")) {
            Files.copy(profile, path("colom.profile"));
        }
    }

    protected abstract void run() throws Exception;

    /** Stands in for {@code Path.of}. */
    protected final Path path(String text) {
        return workingFolder.resolve(text.replaceFirst("^/", ""));
    }

    protected static void use(Object... ignored) {}

    protected static byte[] lessOne(byte[] count) {
        return new byte[] {(byte) (count[0] - 1)};
    }

    protected static boolean isStale(byte[] cached) {
        return cached.length == 0;
    }

    @Override
    public void close() {
        db.close();
    }
}
