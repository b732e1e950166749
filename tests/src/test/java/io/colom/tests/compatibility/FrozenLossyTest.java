package io.colom.tests.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Internals;
import io.colom.Options;
import io.colom.codecs.lossy.LossyCodec;
import io.colom.engine.log.SyncMark;
import io.colom.table.Excerpts;
import io.colom.table.Expr;
import io.colom.table.LossTarget;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.table.internal.StoredTable;
import io.colom.testkit.Folders;
import io.colom.testkit.store.Results;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A frozen store with a table in each lossy codec, and an excerpt, read as they did to the last bit. */
class FrozenLossyTest {
    static final Path FROZEN = Path.of("src/test/resources/frozen-lossy/version-2");
    private static final int ROWS = 150;

    @TempDir
    private Path scratch;

    @Test
    void valuesBoundsAndSumsAreAsTheyWere() throws IOException {
        for (Path file : Folders.files(FROZEN.resolve("store"))) {
            Files.copy(file, scratch.resolve(file.getFileName()));
        }
        try (Colom db = Colom.open(scratch)) {
            assertThat(describe(db, FROZEN)).isEqualTo(Files.readAllLines(FROZEN.resolve("contents.txt")));
            db.verify();
        }
    }

    private static List<String> describe(Colom db, Path frozen) throws IOException {
        try (InputStream in = Files.newInputStream(frozen.resolve("excerpt"))) {
            Excerpts.load(db, "received", in);
        }
        Expr value = Expr.column("value");
        List<String> lines = new ArrayList<>();
        for (String name : db.tables()) {
            Table table = db.table(name);
            lines.add(name + " " + table.schema() + " " + table.diskBudget() + " " + table.lossTarget("value"));
            Results.of(table.query().select(value, value.errorBound())).forEach(row -> lines.add(row.toString()));
            lines.add(Results.of(table.query().select(value.sum(), value.sum().errorBound()))
                    .toString());
        }
        return lines;
    }

    @Test
    @EnabledIfSystemProperty(named = "colom.freeze", matches = ".+")
    void freeze() throws IOException {
        Path target = Files.createDirectory(Path.of(System.getProperty("colom.freeze")));
        Options options = Options.builder()
                .resources(Internals.withoutThreads(64 << 20))
                .publishStats(false)
                .build();
        try (Colom db = Colom.open(scratch, options);
                OutputStream excerpt = Files.newOutputStream(target.resolve("excerpt"))) {
            for (LossyCodec codec : LossyCodec.values()) {
                write(db, codec);
            }
            Excerpts.write(db.table("BUFF"), RowRange.all(), 550, excerpt);
        }
        Files.createDirectory(target.resolve("store"));
        for (Path file : Folders.files(scratch)) {
            if (file.toString().endsWith(".run") || file.endsWith("MANIFEST") || file.endsWith(SyncMark.NAME)) {
                Files.copy(file, target.resolve("store").resolve(file.getFileName()));
            }
        }
        try (Colom db = Colom.open(scratch, options)) {
            Files.write(target.resolve("contents.txt"), describe(db, target));
        }
    }

    /** Recodes twice, with a deletion between so that the sum is inexact, and then mixes in loose values. */
    private static void write(Colom db, LossyCodec codec) {
        Schema schema = Schema.builder()
                .key("id", Type.INT)
                .column("value", Type.DOUBLE)
                .column("tag", Type.INT)
                .lossy("value", 10)
                .build();
        Table table = db.table(codec.name(), schema);
        StoredTable.of(table).restrictTo("value", codec.name());
        table.setLossTarget("value", codec == LossyCodec.MEANS ? LossTarget.SUMS : LossTarget.EXTREMES);
        Random random = new Random(1);
        for (int id = 0; id < ROWS; id++) {
            table.put(Row.of(id, id == 9 ? null : 5 * Math.sin(id / 9.0) + random.nextGaussian() / 10, 0));
        }
        table.setDiskBudget(1100);
        table.delete(20);
        db.compact();
        table.setDiskBudget(table.diskBytes() - 1);
        table.setDiskBudget(1 << 20);
        table.update(Map.of("tag", 1), 30);
        table.put(Row.of(40, 0.125, 0));
        db.compact();
    }
}
