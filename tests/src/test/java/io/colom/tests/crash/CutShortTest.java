package io.colom.tests.crash;

import static io.colom.table.Expr.column;
import static io.colom.testkit.store.Data.noise;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Cursor;
import io.colom.FormatPolicy;
import io.colom.KeyRange;
import io.colom.Options;
import io.colom.table.Query;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.Folders;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.store.Results;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files are cut short while they are mapped, under compiled code and vector kernels. The process must survive. */
@HangGuard
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Windows does not let a mapped file be cut")
class CutShortTest {
    private static final int ROWS = 20_000;
    private static final int WARM_UP_TURNS = 400;
    private static final int CUTS = 12;
    private static final int TURNS_PER_CUT = 10;
    private static final Schema SCHEMA = Schema.builder()
            .key("id", Type.LONG)
            .column("n", Type.INT)
            .column("temp", Type.DOUBLE)
            .column("word", Type.STRING)
            .build();

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void processSurvivesEveryUse(long seed, @TempDir Path folder) throws Exception {
        // The last option has the optimizing compiler step in sooner.
        List<String> options = List.of(
                "-Xmx256m",
                "--add-modules=jdk.incubator.vector",
                "-Dcolom.kernels=vector",
                "-XX:ErrorFile=" + folder.resolve("crash.log"),
                "-XX:-CreateCoredumpOnCrash",
                "-XX:CompileThresholdScaling=0.1");
        Process child = ChildJvm.start(options, Victim.class, folder.toString(), Long.toString(seed));
        String output = ChildJvm.output(child).strip();

        if (child.waitFor() != 0 || !output.endsWith("survived failures of [get, merge, put, query, scan]")) {
            throw Seeds.failure(seed, output, new AssertionError("exit status " + child.exitValue()));
        }
    }

    static final class Victim {
        private final Random random;
        private final Set<String> failed = new TreeSet<>();

        private Victim(long seed) {
            random = new Random(seed);
        }

        public static void main(String[] arguments) throws IOException {
            Victim victim = new Victim(Long.parseLong(arguments[1]));
            Path folder = Path.of(arguments[0]);
            Path original = folder.resolve("original");
            victim.fill(original);
            for (int cut = 0; cut < CUTS; cut++) {
                victim.useAndCut(Folders.copy(original, folder.resolve("copy" + cut)), cut);
            }
            System.out.println("survived failures of " + victim.failed);
        }

        private static Colom open(Path folder) {
            return Colom.open(
                    folder,
                    Options.builder().formats(FormatPolicy.columnarFrom(1)).build());
        }

        /** A keyspace and a table, each in VEST under an SSTable. */
        private void fill(Path folder) {
            try (Colom db = open(folder)) {
                Table table = db.table("t", SCHEMA);
                for (int stride : new int[] {1, 20}) {
                    for (int i = 0; i < ROWS; i += stride) {
                        db.put(key(i), noise(i, 20));
                        table.put(Row.of(
                                (long) i,
                                random.nextInt(1000),
                                random.nextInt(4000) / 100.0,
                                "w" + random.nextInt(99)));
                    }
                    if (stride == 1) {
                        db.compact();
                    }
                }
            }
        }

        /** Keys that are not dense, and so are searched with vectors. */
        private static byte[] key(int number) {
            return noise(number * 0x9E3779B97F4A7C15L, 8);
        }

        /** Even cuts come after the pages have passed their checksums, and odd ones before. */
        private void useAndCut(Path folder, int cut) throws IOException {
            Colom db = open(folder);
            Map<String, Runnable> uses = uses(db);
            uses.get("put").run();
            for (int turn = cut == 0 ? WARM_UP_TURNS : 1 - cut % 2; turn > 0; turn--) {
                List.of("get", "scan", "query").forEach(use -> uses.get(use).run());
            }
            for (Path file : Folders.files(folder)) {
                String name = file.getFileName().toString();
                if (name.endsWith(".run") ? cut % 3 != 1 : (name.startsWith("LOG") && cut % 3 != 0)) {
                    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
                        open.setLength(cut < 3 ? 0 : random.nextLong(open.length() + 1));
                    }
                }
            }
            for (int turn = 0; turn < TURNS_PER_CUT; turn++) {
                uses.forEach(this::attempt);
            }
            attempt("merge", db::compact);
            attempt("merge", db::close);
        }

        private Map<String, Runnable> uses(Colom db) {
            Table table = db.table("t");
            Query query = table.query()
                    .where(column("n")
                            .lt(700)
                            .and(column("temp").gt(3.5))
                            .and(column("word").ne("w7")))
                    .select(
                            column("n").sum(),
                            column("temp").sum(),
                            column("temp").max());
            return new TreeMap<>(Map.of(
                    "get",
                            () -> repeat(() -> {
                                db.get(key(random.nextInt(ROWS)));
                                table.get(random.nextLong(ROWS));
                            }),
                    "scan", () -> scan(db, table),
                    "query", () -> Results.of(query),
                    "put", () -> repeat(() -> db.put(key(random.nextInt(ROWS)), new byte[100]))));
        }

        private void scan(Colom db, Table table) {
            try (Cursor keys = db.cursor(KeyRange.from(key(random.nextInt(ROWS))));
                    RowCursor rows = table.cursor(RowRange.all().from(random.nextLong(ROWS)))) {
                repeat(() -> {
                    if (keys.next() && rows.next()) {
                        keys.value();
                        rows.row();
                    }
                });
            }
        }

        private static void repeat(Runnable action) {
            for (int i = 0; i < 50; i++) {
                action.run();
            }
        }

        /** The JVM may raise a fault some time after the access, and so outside the store's code. */
        private void attempt(String name, Runnable use) {
            try {
                use.run();
            } catch (ColomException | InternalError e) {
                failed.add(name);
            }
        }
    }
}
