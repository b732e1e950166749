package io.colom.table.internal;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.column.WordColumn;
import io.colom.engine.admin.Excerpt;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.store.Store;
import io.colom.engine.write.BulkLoader;
import io.colom.records.Field;
import io.colom.records.Intervals;
import io.colom.records.Keys;
import io.colom.records.StoredRow;
import io.colom.run.ColumnBlock;
import io.colom.run.DamagedFileException;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.RunFile;
import io.colom.run.Value;
import io.colom.table.Column;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Loads an {@link Excerpt} into a table, whose columns it finds by name. It is also the value of the row at hand. */
final class ExcerptLoad implements Value {
    private static final int READ_AHEAD_BYTES = 64 << 10;

    private final RowShape sent;
    private final RowShape own;

    /** For each of the table's columns, its position in the excerpt or -1. */
    private final int[] sentPositions;

    /** The ids of the fields of one layout in the other, or -1. */
    private final int[] sentIds;

    private final int[] ownIds;
    private final StoredRow origin = new StoredRow();
    private byte[] value = {};
    private @Nullable StoredRow stored;

    private ExcerptLoad(RowShape sent, RowShape own) {
        this.sent = sent;
        this.own = own;
        sentPositions = own.schema.columns().stream()
                .mapToInt(column -> sent.schema.indexOf(column.name()))
                .toArray();
        sentIds = new int[own.layout.fields().size()];
        ownIds = new int[sent.layout.fields().size()];
        Arrays.fill(sentIds, -1);
        Arrays.fill(ownIds, -1);
        for (int position = 0; position < sentPositions.length; position++) {
            if (sentPositions[position] >= 0) {
                sentIds[own.ids[position]] = sent.ids[sentPositions[position]];
                ownIds[sent.ids[sentPositions[position]]] = own.ids[position];
            }
        }
    }

    static long run(StoreAccess access, String name, InputStream in) {
        Store store = access.store();
        try (Excerpt excerpt = new Excerpt(store)) {
            RunFile file = receive(excerpt, in);
            if (file == null) {
                return 0;
            }
            RowShape sent = new RowShape(Objects.requireNonNull(file.summary().layout()));
            StoredTable table = store.find(name) == null ? null : access.open(name);
            RowShape own = table == null
                    ? new RowShape(RowShape.layoutOf(
                            sent.schema,
                            sent.layout.live().stream().map(Field::traits).toList()))
                    : table.shape();
            ExcerptLoad load = new ExcerptLoad(sent, own);
            load.checkFits(name, file);
            try (BulkLoader loader = table == null
                    ? store.loads().startNew(name, new KeyspaceDefinition(0, own.layout))
                    : store.loads().start(table.id())) {
                load.copy(file, loader);
                return loader.commit(runs -> store.writes().commit(runs, () -> {}));
            }
        } catch (IOException | RuntimeException | InternalError e) {
            throw access.translate(e);
        }
    }

    private static @Nullable RunFile receive(Excerpt excerpt, InputStream in) throws IOException {
        try {
            return excerpt.receive(in);
        } catch (DamagedFileException e) {
            throw new IllegalArgumentException("the excerpt has been altered or cut short", e);
        }
    }

    private void checkFits(String name, RunFile file) {
        List<Integer> key = own.layout.key().stream()
                .map(field -> sent.schema.indexOf(field.name()))
                .toList();
        boolean fits = key.equals(sent.layout.key().stream()
                .map(field -> sent.schema.indexOf(field.name()))
                .toList());
        for (Column column : sent.schema.columns()) {
            int position = own.schema.indexOf(column.name());
            fits &= position >= 0 && own.schema.columns().get(position).type().equals(column.type());
        }
        if (!fits) {
            throw new IllegalArgumentException(
                    "table '" + name + "' has the schema " + own.schema + ", and the excerpt " + sent.schema);
        }
        for (int id : sent.layout.lossyIds()) {
            double error = ownIds[id] < 0 ? 0 : errorOf(file, id);
            if (error > 0 && error > own.layout.field(ownIds[id]).traits().maxError()) {
                throw new IllegalArgumentException(
                        "column '" + sent.layout.field(id).name() + "' of the excerpt may be off by " + error
                                + ", which is more than table '" + name + "' allows");
            }
        }
    }

    private static double errorOf(RunFile file, int id) {
        double error = 0;
        for (int block = 0; block < file.summary().blocks(); block++) {
            ColumnBlock section = file.peekColumns(block);
            if (section != null && section.rows().column(id) instanceof WordColumn words) {
                error = Math.max(error, words.maxError());
            }
        }
        return error;
    }

    private void copy(RunFile file, BulkLoader loader) throws IOException {
        ByteSink scratch = own.newScratch();
        try (RunCursor rows = RunCursor.streaming(new Run(0, List.of(file)), READ_AHEAD_BYTES)) {
            for (boolean found = rows.seek(Keys.START); found; found = rows.nextKey()) {
                byte[] key = rows.entry.copyKey();
                byte[] old = rows.value();
                @Nullable Object[] cells = sent.codec.decode(key, old);
                IntFunction<@Nullable Object> row =
                        position -> sentPositions[position] < 0 ? null : cells[sentPositions[position]];
                own.checkRequired(row);
                value = Intervals.carry(sent.layout, old, own.layout, own.codec.value(row, scratch), id -> ownIds[id]);
                StoredRow place = rows.storedRow();
                stored = place == null ? null : origin.translate(place, sentIds);
                loader.put(key, this);
            }
        }
    }

    @Override
    public int valueLength() {
        return value.length;
    }

    @Override
    public void copyValue(byte[] target, int at) {
        System.arraycopy(value, 0, target, at, value.length);
    }

    @Override
    public @Nullable StoredRow storedRow() {
        return stored;
    }
}
