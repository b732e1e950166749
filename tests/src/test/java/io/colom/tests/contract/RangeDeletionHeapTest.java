package io.colom.tests.contract;

import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Snapshot;
import io.colom.Stats;
import io.colom.View;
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

/** With default options, range deletions in great numbers fit a small heap, and so does reopening after them. */
class RangeDeletionHeapTest {
    /** One key in so many has an entry, and one in so many is spared by the deletions. */
    private static final int STORED = 20;

    private static final int SPARED = 1000;

    @ParameterizedTest
    @CsvSource({"calls, 70000, 24", "batch, 200000, 64", "fullest batch, 1000, 24"})
    void theyAreWrittenReadMergedAndRecovered(String work, int keys, int heapMebibytes, @TempDir Path folder)
            throws IOException {
        for (String step : List.of(work, "reopen")) {
            Process child = ChildJvm.start(
                    List.of("-Xmx" + heapMebibytes + "m"), Child.class, step, folder.toString(), "" + keys);

            assertThat(ChildJvm.output(child).strip()).isEqualTo(keys / SPARED + " left");
        }
    }

    static final class Child {
        private static int keys;

        private Child() {}

        public static void main(String[] args) {
            keys = Integer.parseInt(args[2]);
            Colom db = Colom.open(Path.of(args[1]));
            if (args[0].equals("reopen")) {
                db.verify();
                db.compact();
            } else {
                IntStream.range(0, keys / STORED).forEach(i -> db.put(numbered("k", i * STORED), new byte[1]));
                db.flush();
                switch (args[0]) {
                    case "calls" -> deleteUnderASnapshot(db);
                    case "batch" -> deleteInOneBatch(db);
                    default -> writeFullestBatch(db);
                }
            }
            System.out.println(count(db) + " left");
            Runtime.getRuntime().halt(0); // As in a crash, so that reopening replays the log.
        }

        /** The snapshot keeps every deletion in the files, and makes each merge carry them all. */
        private static void deleteUnderASnapshot(Colom db) {
            Snapshot before = db.snapshot();
            doomed().forEach(i -> db.deleteRange(only(i)));
            db.compact();
            Stats stats = db.stats();
            if (count(before) != keys / STORED || stats.usedBytes() > stats.budgetBytes()) {
                System.out.println("the snapshot sees " + count(before) + " entries\n" + stats);
            }
        }

        private static void deleteInOneBatch(Colom db) {
            WriteBatch batch = new WriteBatch();
            doomed().forEach(i -> batch.deleteRange(only(i)));
            db.write(batch);
        }

        /** Short bounds make a batch take the most memory for its size. These lie before all of the entries. */
        private static void writeFullestBatch(Colom db) {
            deleteInOneBatch(db);
            WriteBatch batch = new WriteBatch();
            try {
                for (int i = 0; ; i += 2) {
                    batch.deleteRange(KeyRange.of(shortKey(i), shortKey(i + 1)));
                }
            } catch (IllegalArgumentException full) {
                db.write(batch);
            }
        }

        private static IntStream doomed() {
            return IntStream.range(0, keys).map(i -> i * 7919 % keys).filter(i -> i % SPARED != 0);
        }

        private static KeyRange only(int number) {
            return KeyRange.of(numbered("k", number), Arrays.copyOf(numbered("k", number), 10));
        }

        private static byte[] shortKey(int number) {
            return new byte[] {(byte) (number >> 16), (byte) (number >> 8), (byte) number};
        }

        private static int count(View view) {
            int count = 0;
            try (Cursor cursor = view.cursor(KeyRange.all())) {
                while (cursor.next()) {
                    count++;
                }
            }
            return count;
        }
    }
}
