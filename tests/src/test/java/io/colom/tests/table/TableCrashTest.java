package io.colom.tests.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.table.Encoding;
import io.colom.table.Expr;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.table.internal.AlteringLoad;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.Rows;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Each durable step in the life of tables happens whole or not at all, at whichever call the disk crashes or fails. */
class TableCrashTest extends DurableSteps {
    private static final Schema SCHEMA = Schema.builder()
            .key("id", Type.INT)
            .column("text", Type.STRING)
            .pin("text", Encoding.MOP)
            .build();
    private static final List<Consumer<Colom>> STEPS = List.of(
            db -> db.table("a", SCHEMA),
            db -> db.table("a").put(Row.of(1, "logged before a load")),
            db -> load(db, "a", IntStream.range(0, 150)),
            db -> db.table("a").put(Row.of(2, "logged after a load")),
            db -> load(db, "b", IntStream.range(0, 200).map(i -> i * 37 % 160)),
            db -> db.table("a").addColumn("more", Type.LONG),
            db -> db.table("a").put(Row.of(3, "wider", 7L)),
            db -> db.table("a").dropColumn("text"),
            db -> db.table("b").renameColumn("id", "number"),
            db -> db.table("a").update(Map.of("more", 8L), 4),
            db -> alter(db.table("a")),
            db -> db.table("a").put(Row.of(5, 0.5, "added")),
            Colom::compact);

    @Override
    List<Consumer<Colom>> steps() {
        return STEPS;
    }

    private static void load(Colom db, String table, IntStream ids) {
        try (RowLoad load = db.load(table, SCHEMA)) {
            ids.forEach(id -> load.put(
                    Row.of(id, Long.toHexString(id * 0x9E3779B97F4A7C15L).repeat(3))));
            load.commit();
        }
    }

    /** Widens one column and adds another. It loads no rows, since those would be a step of their own. */
    private static void alter(Table table) {
        Schema next = Schema.builder()
                .key("id", Type.INT)
                .column("more", Type.DOUBLE)
                .column("note", Type.STRING)
                .build();
        try (RowLoad load = AlteringLoad.start(table, next, row -> Row.of(row.get(0), row.get(1), null))) {
            load.commit();
        }
    }

    /** A filter and aggregates, which must agree with the rows whatever a crash has left. */
    private static List<Row> summarize(Table table) {
        Expr id = Expr.column(table.schema().keyColumns().getFirst().name());
        List<Integer> ids = Rows.of(table).stream()
                .map(row -> (Integer) row.get(0))
                .filter(n -> n != 2)
                .toList();
        List<Row> summary = Results.of(table.query().where(id.ne(2)).select(Expr.countAll(), id.max()));
        assertThat(summary).containsExactly(Row.of((long) ids.size(), ids.isEmpty() ? null : ids.getLast()));
        return summary;
    }

    @Override
    String describe(Colom db) {
        return db.tables().stream()
                .map(db::table)
                .map(table -> table.name() + table.schema() + Rows.of(table) + summarize(table))
                .toList()
                .toString();
    }
}
