package io.colom.cli.transfer;

import static io.colom.cli.input.InputException.quote;

import io.colom.Colom;
import io.colom.cli.folder.TentativeStore;
import io.colom.cli.input.Input;
import io.colom.cli.input.InputException;
import io.colom.cli.input.InputRow;
import io.colom.cli.input.InputRows;
import io.colom.cli.input.ReadOptions;
import io.colom.cli.input.Source;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.internal.AlteringLoad;
import io.colom.table.internal.LossyLoads;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Imports files in two passes. The first settles every column's type; the second converts the rows and hands them to
 * one bulk load, which changes the store at its very end or not at all.
 */
public final class Importer {
    private final Colom db;
    private final String name;
    private final @Nullable Table existing;
    private final Scratch scratch;
    private final Consumer<String> notes;

    /**
     * What an import did.
     *
     * @param repeatedKeys the rows whose key an earlier row of the import had
     * @param existingKeys the rows whose key the table held already
     */
    public record Summary(Schema schema, long rows, long repeatedKeys, long existingKeys) {}

    /** Opens an empty store that is removed when it is closed. */
    public interface Scratch {
        TentativeStore open() throws IOException;
    }

    /** Tells {@code notes} of each choice that the user might not expect. */
    public Importer(Colom db, String name, Scratch scratch, Consumer<String> notes) {
        this.db = db;
        this.name = name;
        this.existing = db.tables().contains(name) ? db.table(name) : null;
        this.scratch = scratch;
        this.notes = notes;
        if (existing == null && db.keyspaces().contains(name)) {
            throw new InputException("'" + name + "' is a keyspace, not a table");
        }
    }

    /**
     * Imports into a table of the given schema, or else of the one that it has, or else of one that suits the files.
     */
    public Summary run(List<Source> sources, ReadOptions reading, ColumnOptions options, @Nullable Schema given)
            throws IOException {
        Schema schema = existing == null ? given : existing.schema();
        if (given != null && !given.equals(schema)) {
            throw new InputException("table '" + name + "' is " + schema + ", but --schema gives " + given);
        }
        ImportPlanner planner = new ImportPlanner(schema, existing, given != null, options, notes);
        Survey survey = new Survey(schema, options, reading.nulls);
        for (Source source : sources) {
            String prefix = sources.size() > 1 ? source.name() + ": " : "";
            try {
                Input input = Input.examine(
                        source,
                        reading,
                        survey.expectation(given != null, existing != null),
                        note -> notes.accept(prefix + note));
                survey.add(input, prefix);
            } catch (InputException e) {
                throw e.inFile(prefix);
            }
            Survey.Part part = survey.parts.getLast();
            if (part.names().isEmpty() && part.rowCount() == 0 && given == null) {
                throw new InputException(source.name() + " is empty");
            }
        }
        Map<String, Object> defaults = existing == null ? Map.of() : ColumnDefaults.of(db, name);
        ImportPlan plan = planner.plan(survey, defaults.keySet(), reading.backslashes == null && given == null);
        return load(survey, plan, defaults, options);
    }

    private Summary load(Survey survey, ImportPlan plan, Map<String, Object> defaults, ColumnOptions options)
            throws IOException {
        boolean isNumbered = RowNumbers.position(plan.schema) >= 0;
        List<ImportPlan.Converter> converters =
                survey.parts.stream().map(part -> plan.new Converter(part)).toList();
        if (options.update && converters.stream().anyMatch(ImportPlan.Converter::numbersRows)) {
            throw new InputException("--update finds rows by their key, but these have only a running number; give a"
                    + " new table a --key, or the file a column " + quote(RowNumbers.NAME));
        }
        if (converters.stream()
                        .map(ImportPlan.Converter::numbersRows)
                        .distinct()
                        .count()
                > 1) {
            throw new InputException("only some files have a column " + quote(RowNumbers.NAME)
                    + ", so the numbers of the other rows might clash with theirs; import them apart");
        }
        long lastNumber = existing != null && isNumbered ? RowNumbers.last(existing) : 0;
        long count = 0;
        boolean remembersRows =
                !converters.stream().allMatch(ImportPlan.Converter::numbersRows) && rowsDiffer(survey, options);
        try (TentativeStore earlier = remembersRows ? scratch.open() : null;
                RowLoad load = startLoad(plan, options)) {
            RowWriter writer = new RowWriter(
                    plan,
                    load,
                    options,
                    defaults,
                    existing,
                    earlier == null ? null : earlier.db().table(name, plan.schema));
            for (int i = 0; i < converters.size(); i++) {
                Survey.Part part = survey.parts.get(i);
                long end = count + part.rowCount();
                try (InputRows rows = part.input().open("loading")) {
                    for (InputRow cells; (cells = rows.next()) != null; ) {
                        writer.write(converters.get(i), cells, Math.addExact(lastNumber, ++count));
                    }
                    if (count != end || !rows.names().equals(part.names())) {
                        throw new InputException(part.input().name() + " changed while it was being read");
                    }
                } catch (InputException e) {
                    throw e.inFile(part.prefix());
                }
            }
            return new Summary(plan.schema, count, count - commit(load, options), writer.existingKeys);
        }
    }

    /** A greater budget is set before the commit, which may need it, and a smaller one only once that has succeeded. */
    private long commit(RowLoad load, ColumnOptions options) {
        if (existing == null) {
            return load.commit();
        }
        long oldBudget = existing.diskBudget();
        boolean grows = oldBudget > 0 && options.diskBudget > oldBudget;
        if (grows) {
            existing.setDiskBudget(options.diskBudget);
        }
        long keys;
        try {
            keys = load.commit();
        } catch (RuntimeException e) {
            if (grows) {
                existing.setDiskBudget(oldBudget);
            }
            throw e;
        }
        options.targets.forEach(existing::setLossTarget);
        if (options.diskBudget > 0) {
            existing.setDiskBudget(options.diskBudget);
        }
        if (options.diskBudget > 0 && existing.diskBytes() > options.diskBudget) {
            notes.accept("the table cannot be made smaller than " + existing.diskBytes()
                    + " bytes, so it now refuses writes");
        }
        return keys;
    }

    /** Whether a row may lack a column that an earlier row of this import set, in a way that matters. */
    private static boolean rowsDiffer(Survey survey, ColumnOptions options) {
        long columnSets = survey.parts.stream()
                .map(part -> Set.copyOf(part.columns()))
                .distinct()
                .count();
        return !options.replace && (columnSets > 1 || (options.update && survey.hasAbsentCells));
    }

    private RowLoad startLoad(ImportPlan plan, ColumnOptions options) {
        if (existing == null) {
            return LossyLoads.startNew(db, name, plan.schema, options.diskBudget, options.targets);
        }
        if (existing.schema().equals(plan.schema)) {
            RowLoad load = db.load(name, plan.schema);
            if (options.update) {
                LossyLoads.keepErrorBounds(db, existing, load);
            }
            return load;
        }
        Schema old = existing.schema();
        return AlteringLoad.start(existing, plan.schema, row -> plan.upgrade(row, old));
    }
}
