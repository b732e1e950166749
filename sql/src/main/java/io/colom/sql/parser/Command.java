package io.colom.sql.parser;

import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Place;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Relation;
import io.colom.query.syntax.Statement;
import io.colom.query.value.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a statement does. */
public sealed interface Command {
    /** A statement that gives rows. */
    sealed interface Read extends Command {}

    /** A statement that changes rows. */
    sealed interface Write extends Command {
        Target target();
    }

    /** A statement that changes the catalog. */
    sealed interface Define extends Command {}

    /** A query. */
    record Rows(Query query, Statement.Mode mode) implements Read {}

    /** SHOW TABLES. */
    record ShowTables() implements Read {}

    /** DESCRIBE, of a table or view or else of a query. */
    record Describe(@Nullable Name table, Query query) implements Read {}

    /** The start or the end of a transaction. */
    enum Control implements Command {
        BEGIN,
        COMMIT,
        ROLLBACK
    }

    /** The table that a statement changes, and the name by which its expressions know that. */
    record Target(Name table, Name alias) {}

    /** One item of SET, or one option of a table. */
    record Assignment(Name name, Node value) {}

    /**
     * INSERT.
     *
     * @param columns null for all of them
     */
    record Insert(
            Target target,
            @Nullable List<Name> columns,
            Query source,
            @Nullable OnConflict onConflict) implements Write {}

    /**
     * What INSERT does with a row whose key or unique values are taken.
     *
     * @param columns those of the key or of one unique index; empty for any
     * @param assignments empty to do nothing, and null to take all that was given
     */
    record OnConflict(
            List<Name> columns,
            @Nullable List<Assignment> assignments,
            @Nullable Node where,
            Place place) {}

    /** UPDATE. */
    record Update(
            Target target,
            List<Assignment> assignments,
            @Nullable Relation from,
            @Nullable Node where) implements Write {}

    /** DELETE or TRUNCATE. */
    record Delete(Target target, @Nullable Node where) implements Write {}

    /** What CREATE does if the name is taken. */
    enum IfTaken {
        FAIL,
        SKIP,
        REPLACE
    }

    /**
     * A column of a new table.
     *
     * @param defaultSql empty if it has no default
     */
    record ColumnSpec(
            Name name,
            DataType type,
            boolean notNull,
            String defaultSql,
            @Nullable Name encoding,
            @Nullable Lossy lossy) {}

    /** LOSSY, with the greatest error and perhaps a target. */
    record Lossy(double maxError, @Nullable Name target) {}

    /** PRIMARY KEY or UNIQUE. */
    record Constraint(@Nullable Name name, boolean isPrimary, List<Name> columns, Place place) {}

    /** CREATE TABLE, with either columns or a query. */
    record CreateTable(
            Name name,
            IfTaken ifTaken,
            List<ColumnSpec> columns,
            List<Constraint> constraints,
            List<Assignment> options,
            @Nullable Query source)
            implements Define {}

    /** CREATE VIEW. {@code columns} rename its first columns. */
    record CreateView(Name name, IfTaken ifTaken, List<Name> columns, Query query) implements Define {}

    /** CREATE INDEX. */
    record CreateIndex(Name name, IfTaken ifTaken, Name table, List<Name> columns, boolean unique) implements Define {}

    /** The kinds of thing that can be dropped. */
    enum Kind {
        TABLE,
        VIEW,
        INDEX
    }

    /** DROP. */
    record Drop(Kind kind, Name name, boolean ifExists) implements Define {}

    /** ALTER TABLE. */
    record Alter(Name table, boolean ifExists, Alteration alteration) implements Define {}

    /** What ALTER TABLE does. */
    sealed interface Alteration {}

    /** ADD COLUMN. */
    record AddColumn(ColumnSpec column, boolean ifMissing) implements Alteration {}

    /** DROP COLUMN. */
    record DropColumn(Name column, boolean ifExists) implements Alteration {}

    /** RENAME COLUMN. */
    record RenameColumn(Name column, Name newName) implements Alteration {}

    /** SET DEFAULT or, with no text, DROP DEFAULT. */
    record SetDefault(Name column, String defaultSql) implements Alteration {}

    /** SET LOSSY. */
    record SetLossy(Name column, Lossy lossy) implements Alteration {}

    /** DROP NOT NULL. */
    record AllowNull(Name column) implements Alteration {}

    /** SET, of options; or RESET, as if it set them to null. */
    record SetOptions(List<Assignment> options) implements Alteration {}
}
