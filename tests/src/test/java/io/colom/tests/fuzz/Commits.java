package io.colom.tests.fuzz;

import io.colom.Change;
import io.colom.Colom;
import io.colom.Commit;
import io.colom.Format;
import io.colom.MergeOperator;
import io.colom.PositionException;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import io.colom.table.RowLoad;
import io.colom.table.Type;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.StoreFixture;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/** The commits that travel to a replica. An input is one without its checksum. */
final class Commits {
    private static final int PREVIOUS_AT = 2;
    private static final int POSITION_AT = 10;
    private static final long OFFSET = 1L << 60;

    private Commits() {}

    /** A history with every kind of commit. A store's offset of positions is random, so it is replaced. */
    private static List<byte[]> history() {
        try (StoreFixture store = new StoreFixture()) {
            Colom db = store.openWithoutThreads(builder ->
                    builder.clock(InstantSource.fixed(Instant.EPOCH)).mergeOperator("default", MergeOperator.append()));
            db.retainChanges(Duration.ofDays(1));
            SmallStore.write(db, false, 2, 1);
            SmallStore.write(db, true, 2, 1);
            db.table("t").addColumn("more", Type.INT);
            try (RowLoad load = db.load("loaded", SmallStore.SCHEMA)) {
                load.put(SmallStore.row(1, new Random(1)));
                load.commit();
            }
            db.dropTable("loaded");
            List<Commit> commits = Feeds.after(db, 0);
            long shift = OFFSET + 1 - commits.getFirst().position();
            List<byte[]> inputs = new ArrayList<>();
            for (Commit commit : commits) {
                byte[] bytes = commit.toBytes();
                Words.putLong(bytes, PREVIOUS_AT, inputs.isEmpty() ? 0 : commit.previousPosition() + shift);
                Words.putLong(bytes, POSITION_AT, commit.position() + shift);
                inputs.add(Arrays.copyOf(bytes, bytes.length - Integer.BYTES));
            }
            return inputs;
        }
    }

    private static Commit withChecksum(byte[] input) {
        CRC32C crc = new CRC32C();
        crc.update(input);
        byte[] bytes = Arrays.copyOf(input, input.length + Integer.BYTES);
        Words.putInt(bytes, input.length, (int) crc.getValue());
        return Commit.fromBytes(bytes);
    }

    static boolean isRefusal(RuntimeException thrown) {
        return thrown instanceof PositionException
                || (thrown instanceof IllegalArgumentException
                        && String.valueOf(thrown.getMessage())
                                .matches("(?s)the bytes are .*no commit.*|the commit was made by a newer release.*"));
    }

    /** Asks each change for all that it has. */
    static void readAll(Commit commit) {
        for (Change change : commit.changes()) {
            List<Supplier<?>> parts = List.of(
                    change::key,
                    change::value,
                    change::expiry,
                    change::rangeStart,
                    change::rangeEnd,
                    change::row,
                    change::rowKey,
                    change::updates,
                    change::rows,
                    change::schema,
                    change::timeToLive,
                    change::retentionColumn,
                    change::mergeOperator);
            for (Supplier<?> part : parts) {
                try {
                    Object _ = part.get();
                } catch (IllegalStateException e) {
                    if (!String.valueOf(e.getMessage()).startsWith("a " + change + " has no ")) {
                        throw e;
                    }
                }
            }
        }
    }

    /** Reads a commit as a consumer does. */
    static final class Read implements Decoder {
        private final List<byte[]> history = history();

        @Override
        public List<byte[]> samples() {
            return history;
        }

        @Override
        public void decode(byte[] input) {
            readAll(withChecksum(input));
        }

        @Override
        public boolean refusesWith(RuntimeException thrown) {
            return isRefusal(thrown);
        }
    }

    /** Applies a commit to a replica. One more byte, at the input's end, says how much of the history that has. */
    static final class Applied extends SmallStore {
        private final List<byte[]> history = history();

        Applied() {
            super(Format.VEST);
        }

        @Override
        public List<byte[]> samples() {
            return IntStream.range(0, history.size())
                    .mapToObj(i -> new ByteSink()
                            .put(history.get(i), 0, history.get(i).length)
                            .putByte(i)
                            .toArray())
                    .toList();
        }

        @Override
        MemoryFileSystem diskWith(byte[] input) {
            Commit commit = withChecksum(Arrays.copyOf(input, Math.max(0, input.length - 1)));
            try (StoreFixture store = new StoreFixture()) {
                Colom replica = store.openWithoutThreads(this::options);
                history.stream()
                        .limit(Byte.toUnsignedInt(input[input.length - 1]))
                        .forEach(earlier -> replica.apply(withChecksum(earlier)));
                replica.apply(commit);
                replica.promote();
                return store.fs().afterKill();
            }
        }
    }
}
