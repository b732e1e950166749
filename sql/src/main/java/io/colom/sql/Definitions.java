package io.colom.sql;

import io.colom.Colom;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Place;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Relation;
import io.colom.query.syntax.Select;
import io.colom.query.syntax.Statement;
import io.colom.records.Field;
import io.colom.records.Layout;
import io.colom.records.Traits;
import io.colom.sql.parser.Command;
import io.colom.table.LossTarget;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.table.internal.AlteringLoad;
import io.colom.table.internal.StoredTable;
import io.colom.table.internal.TableRows;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One run of a statement that changes the catalog. */
final class Definitions {
    private final Colom db;
    private final Run run;
    private final Catalog catalog;
    private final @Nullable Object[] parameters;

    Definitions(Colom db, Run run, @Nullable Object[] parameters) {
        this.db = db;
        this.run = run;
        this.parameters = parameters;
        catalog = run.catalog();
    }

    /** Makes the change, and gives the number of rows that it has written. */
    long run(Command.Define command) {
        switch (command) {
            case Command.CreateTable table -> {
                return isFree(table.name(), table.ifTaken()) ? new TableCreation(run, table, parameters).create() : 0;
            }
            case Command.CreateView view -> createView(view);
            case Command.CreateIndex index -> createIndex(index);
            case Command.Drop drop -> drop(drop);
            case Command.Alter alter -> {
                if (!alter.ifExists() || catalog.findTable(alter.table()) != null) {
                    alter(run.database.rowsOf(catalog.table(alter.table())), alter.alteration());
                }
            }
        }
        return 0;
    }

    /** Whether no table or view has a name, in any case. Throws if one has, unless the statement allows for that. */
    private boolean isFree(Name name, Command.IfTaken ifTaken) {
        String kind = catalog.findTable(name) != null ? "a table" : catalog.findView(name) != null ? "a view" : null;
        if (kind != null && ifTaken != Command.IfTaken.SKIP) {
            throw taken(name, kind);
        }
        return kind == null;
    }

    private static IllegalArgumentException taken(Name name, String kind) {
        return SqlState.NAME_TAKEN.mark(name.place().refusal("there is " + kind + " '" + name + "' already"));
    }

    private void createView(Command.CreateView view) {
        String old = view.ifTaken() == Command.IfTaken.REPLACE ? catalog.findView(view.name()) : null;
        if (old == null && !isFree(view.name(), view.ifTaken())) {
            return;
        } else if (parameters.length > 0) {
            throw view.name().place().refusal("a view can have no parameters");
        }
        Relation named = new Relation.Aliased(new Relation.Derived(view.query()), view.name(), view.columns());
        run.start(Query.of(Select.allOf(named)), Statement.Mode.RUN, null, parameters)
                .close();
        run.database.defineView(old == null ? view.name().text() : old, run.parsed.text());
    }

    private void createIndex(Command.CreateIndex index) {
        TableRows table = run.database.rowsOf(catalog.table(index.table()));
        index.columns().forEach(column -> Columns.positionOf(table, column));
        if (catalog.findIndex(index.name()) == null) {
            table.table.createIndex(
                    index.name().text(),
                    index.columns().stream().map(Name::text).toList(),
                    index.unique(),
                    run::check);
        } else if (index.ifTaken() == Command.IfTaken.FAIL) {
            throw taken(index.name(), "an index");
        }
    }

    private void drop(Command.Drop drop) {
        Name name = drop.name();
        String view = catalog.findView(name);
        Map.Entry<Table, String> index = drop.kind() == Command.Kind.INDEX ? catalog.findIndex(name) : null;
        if (drop.kind() == Command.Kind.TABLE
                && (!drop.ifExists() || view != null || catalog.findTable(name) != null)) {
            db.dropTable(catalog.table(name));
        } else if (drop.kind() == Command.Kind.VIEW && view != null) {
            run.database.dropView(view);
        } else if (drop.kind() == Command.Kind.VIEW && catalog.findTable(name) != null) {
            throw name.place().refusal("'" + name + "' is a table, not a view");
        } else if (index != null) {
            index.getKey().dropIndex(index.getValue());
        } else if (!drop.ifExists()) {
            throw SqlState.NO_SUCH_NAME.mark(name.place()
                    .refusal("there is no " + drop.kind().name().toLowerCase(Locale.ROOT) + " '" + name + "'"));
        }
    }

    private void alter(TableRows rows, Command.Alteration alteration) {
        StoredTable table = rows.table;
        switch (alteration) {
            case Command.AddColumn(Command.ColumnSpec column, boolean ifMissing) -> {
                if (!ifMissing || rows.schema().indexOf(column.name().text()) < 0) {
                    addColumn(table, column);
                }
            }
            case Command.DropColumn(Name column, boolean ifExists) -> {
                if (!ifExists || rows.schema().indexOf(column.text()) >= 0) {
                    if (Arrays.equals(Columns.visible(rows), new int[] {Columns.positionOf(rows, column)})) {
                        throw column.place().refusal("column '" + column + "' is the only one, and cannot be dropped");
                    }
                    table.dropColumn(column.text());
                }
            }
            case Command.RenameColumn(Name column, Name newName) -> table.renameColumn(column.text(), newName.text());
            case Command.SetDefault(Name column, String sql) -> {
                Object _ = TableCreation.computeDefault(
                        rows.columns.get(Columns.assigned(rows, List.of(column))[0]), sql, run);
                table.declare(column.text(), old -> old.withDefault(sql));
            }
            case Command.AllowNull(Name column) -> {
                if (rows.columns.get(Columns.positionOf(rows, column)).isKey()) {
                    throw column.place().refusal("column '" + column + "' is part of the key, and so cannot be null");
                }
                table.declare(column.text(), Traits::allowingNull);
            }
            case Command.SetLossy(Name column, Command.Lossy lossy) -> setLossy(table, column.text(), lossy);
            case Command.SetOptions set -> setOptions(table, new TableOptions(set.options(), run, parameters));
        }
    }

    private void addColumn(StoredTable table, Command.ColumnSpec column) {
        String name = column.name().text();
        Type type = TableCreation.typeOf(column);
        Field field = column.type().field();
        Object value = TableCreation.computeDefault(
                new Field(name, field.kind(), field.precision(), field.scale(), 0, Layout.FIRST_VERSION, 0),
                column.defaultSql(),
                run);
        Command.Lossy lossy = column.lossy();
        if (lossy != null) { // Whatever is wrong with it is refused before the column is added.
            Schema.Builder _ = Schema.builder().column(name, type).lossy(name, lossy.maxError());
            LossTarget _ = TableCreation.targetOf(lossy, LossTarget.VALUES);
        }
        if (value == null) {
            table.addColumn(name, type);
        } else {
            AlteringLoad.addFilledColumn(table, name, type, column.defaultSql(), () -> {
                run.check();
                return value;
            });
        }
        if (lossy != null) {
            setLossy(table, name, lossy);
        }
    }

    private static void setLossy(Table table, String column, Command.Lossy lossy) {
        LossTarget target = TableCreation.targetOf(lossy, LossTarget.VALUES);
        table.setMaxError(column, lossy.maxError());
        if (lossy.target() != null) {
            table.setLossTarget(column, target);
        }
    }

    private static void setOptions(Table table, TableOptions options) {
        if (options.has("aim")) {
            throw Place.NOWHERE.unsupported("changing the aim of a table");
        }
        long budget = options.diskBudget();
        if (options.has("retention") || options.has("retention_column")) {
            setRetention(table, options);
        }
        if (budget > 0) {
            table.setDiskBudget(budget);
        } else if (options.has("disk_budget")) {
            table.clearDiskBudget();
        }
    }

    private static void setRetention(Table table, TableOptions options) {
        Duration retention = options.has("retention") ? options.retention() : table.retention();
        if (retention != null) {
            table.setRetention(options.retentionColumn(table.schema(), table.retentionColumn()), retention);
        } else if (options.has("retention")) {
            table.clearRetention();
        } else {
            throw new IllegalArgumentException("retention_column needs a retention");
        }
    }
}
