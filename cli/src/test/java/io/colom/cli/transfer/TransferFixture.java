package io.colom.cli.transfer;

import static io.colom.testkit.command.Outcome.colom;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.testkit.command.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;

/** A folder with a store in it, whose table "t" the tests import into and read back through the library. */
abstract class TransferFixture {
    @TempDir
    Path dir;

    record Contents(Schema schema, List<Row> rows) {}

    Path store() {
        return dir.resolve("store");
    }

    Path file(String name, byte[] bytes) {
        try {
            return Files.write(dir.resolve(name), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Outcome importFile(String table, Path file, Object... options) {
        return colom(Stream.concat(Stream.of("import", store(), table, file), Stream.of(options))
                .toArray());
    }

    Outcome tryImport(String text, Object... options) {
        return importFile("t", file("input", text.getBytes(UTF_8)), options);
    }

    Outcome imports(String text, Object... options) {
        return succeeded(tryImport(text, options));
    }

    /** Checks that a first import fails with a message that has all these parts, and leaves no store. */
    void refused(Outcome outcome, String... parts) {
        outcome.refused(1, parts[0]);
        assertThat(outcome.err()).contains(parts);
        assertThat(store()).doesNotExist();
    }

    Contents contents(String table) {
        try (Colom db = Colom.open(store());
                RowCursor cursor = db.table(table).cursor(RowRange.all())) {
            List<Row> rows = new ArrayList<>();
            while (cursor.next()) {
                rows.add(cursor.row());
            }
            return new Contents(db.table(table).schema(), rows);
        }
    }

    /** The table as CSV, which shows its names and values at a glance. */
    String exported() {
        return succeeded(colom("export", store(), "t")).out();
    }

    List<Row> rows() {
        return contents("t").rows();
    }

    List<Object> column(String name) {
        return rows().stream().map(row -> row.get(name)).toList();
    }

    static Outcome succeeded(Outcome outcome) {
        assertThat(outcome.status()).as(outcome.err()).isZero();
        return outcome;
    }

    static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream packer = new GZIPOutputStream(bytes)) {
            packer.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
