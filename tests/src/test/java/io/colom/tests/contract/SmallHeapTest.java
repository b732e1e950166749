package io.colom.tests.contract;

import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.FormatPolicy;
import io.colom.KeyRange;
import io.colom.Options;
import io.colom.WriteBatch;
import io.colom.testkit.ChildJvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Work that must not need memory in proportion to how often it is done, and work that finds none. */
class SmallHeapTest {
    private static final int VALUE_BYTES = 6 << 20;
    private static final int VALUES = 14;

    @ParameterizedTest
    @CsvSource({"values, 0", "values, 7", "ranges, 2", "exhausted, 2"})
    void fitsInASmallHeap(String work, String firstColumnarLevel, @TempDir Path folder) throws IOException {
        Process child = ChildJvm.start(List.of(
                "-Xmx48m",
                "-XX:+Use" + (work.equals("exhausted") ? "Serial" : "G1") + "GC",
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName(),
                work,
                firstColumnarLevel,
                folder.toString()));

        assertThat(ChildJvm.output(child)).isEqualToIgnoringNewLines("right");
    }

    static final class Child {
        private static Object[] ballast;

        private Child() {}

        public static void main(String[] args) {
            Options options = Options.builder()
                    .memoryBudget(4 << 20)
                    .formats(FormatPolicy.columnarFrom(Integer.parseInt(args[1])))
                    .build();
            try (Colom db = Colom.open(Path.of(args[2]), options)) {
                boolean right = switch (args[0]) {
                    case "values" -> hugeValues(db);
                    case "ranges" -> nestedRanges(db);
                    default -> cursorInAnExhaustedHeap(db);
                };
                System.out.println(right ? "right" : "wrong");
            }
        }

        /** The small keys make every run overlap, so that merges have many inputs and must rewrite them. */
        private static boolean hugeValues(Colom db) {
            for (int i = 0; i < VALUES; i++) {
                db.put(numbered("z", i), new byte[1]);
                db.put(numbered("a", i), noise(i, VALUE_BYTES));
            }
            db.compact();
            db.verify();
            return Arrays.equals(db.get(numbered("a", 3)), noise(3, VALUE_BYTES));
        }

        /** The first cursor puts the memtable in order, for which the long key needs more room than is left. */
        private static boolean cursorInAnExhaustedHeap(Colom db) {
            KeyRange all = KeyRange.all();
            db.put(numbered("k", 0), new byte[0]);
            db.cursor(all).close();
            db.flush();
            db.put(Arrays.copyOf(numbered("k", 250), 60_000), new byte[0]);
            IntStream.range(0, 500).forEach(i -> db.put(numbered("k", i * 7 % 500), new byte[0]));
            boolean failed = false;
            ballast = new Object[] {null, new byte[40_000]};
            Object[] spare = ballast;
            for (int bytes = 1 << 16; bytes >= 16; bytes /= 4) {
                fillHeap(bytes);
            }
            spare[1] = null;
            try {
                db.cursor(all).close();
            } catch (OutOfMemoryError e) {
                failed = true;
            }
            ballast = null;
            int count = 0;
            try (Cursor cursor = db.cursor(all)) {
                while (cursor.next()) {
                    count++;
                }
            }
            return failed && count == 501;
        }

        private static void fillHeap(int bytes) {
            try {
                while (true) {
                    ballast = new Object[] {ballast, new byte[bytes]};
                }
            } catch (OutOfMemoryError _) {
                // It is full.
            }
        }

        private static boolean nestedRanges(Colom db) {
            WriteBatch batch = new WriteBatch();
            for (int i = 0; i < 20_000; i++) {
                batch.put(numbered("k", i), new byte[1]).deleteRange(KeyRange.before(numbered("k", i)));
            }
            db.write(batch);
            db.compact();
            return db.stats().levels().getLast().entries() == 1 && db.get(numbered("k", 19_999)) != null;
        }
    }
}
