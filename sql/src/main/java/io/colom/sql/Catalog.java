package io.colom.sql;

import io.colom.query.syntax.Name;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Statement;
import io.colom.sql.parser.Command;
import io.colom.sql.parser.Parsed;
import io.colom.sql.parser.Parser;
import io.colom.table.Table;
import io.colom.table.internal.Database;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds tables, views and indexes by the names that statements give them: in any case, but an exact match first. */
final class Catalog {
    private final Database database;

    Catalog(Database database) {
        this.database = database;
    }

    @Nullable
    String findTable(Name name) {
        return database.isTable(name.text()) ? name.text() : find(name, database.tables(), "tables");
    }

    @Nullable
    String findView(Name name) {
        return find(name, database.views(), "views");
    }

    /** The table that has an index, and the index's exact name; or null. */
    Map.@Nullable Entry<Table, String> findIndex(Name name) {
        Map<String, Table> owners = new TreeMap<>();
        for (String table : database.tables()) {
            Table opened = database.open(table);
            opened.indexes().forEach(index -> owners.put(index.name(), opened));
        }
        String found = find(name, List.copyOf(owners.keySet()), "indexes");
        return found == null ? null : Map.entry(Objects.requireNonNull(owners.get(found)), found);
    }

    private static @Nullable String find(Name name, List<String> names, String kind) {
        List<String> found = names.contains(name.text())
                ? List.of(name.text())
                : names.stream().filter(name.text()::equalsIgnoreCase).toList();
        if (found.size() > 1) {
            throw name.place().refusal("'" + name + "' could be any of the " + kind + " " + String.join(", ", found));
        }
        return found.isEmpty() ? null : found.getFirst();
    }

    /** The exact name of a table that must exist. */
    String table(Name name) {
        String found = findTable(name);
        if (found != null) {
            return found;
        } else if (findView(name) != null) {
            throw SqlState.INVALID.mark(name.place().refusal("'" + name + "' is a view, not a table"));
        }
        List<String> tables = database.tables();
        throw SqlState.NO_SUCH_NAME.mark(name.place()
                .refusal("there is no table '" + name + "'; the store has "
                        + (tables.isEmpty() ? "none" : String.join(", ", tables))));
    }

    /**
     * Makes the statement that runs a query of a parsed one. The views that it names become the tables of a WITH around
     * it, each after those that it names in turn.
     */
    Statement statementOf(Parsed parsed, Query query, Statement.Mode mode) {
        Query whole = parsed.with().isEmpty() ? query : within(parsed.with(), query);
        List<String> views = database.views();
        if (views.isEmpty()) {
            return new Statement(whole, mode, parsed.parameters(), parsed.tableUses());
        }
        Expansion expansion = new Expansion(views);
        if (parsed.command() instanceof Command.CreateView view) {
            expansion.begun.add(view.name().key());
        }
        expansion.add(parsed);
        return new Statement(
                expansion.tables.isEmpty() ? whole : within(List.copyOf(expansion.tables.values()), whole),
                mode,
                parsed.parameters(),
                expansion.uses);
    }

    private static Query within(List<Query.With> tables, Query query) {
        return new Query(tables, new Query.Nested(query), List.of(), null, null);
    }

    /** The views that one statement uses. */
    private final class Expansion {
        private static final int MAX_VIEWS = 100;

        final Map<String, Query.With> tables = new LinkedHashMap<>();
        final Map<String, Integer> uses = new HashMap<>();
        final Set<String> begun = new HashSet<>();
        private final List<String> views;

        Expansion(List<String> views) {
            this.views = views;
        }

        void add(Parsed user) {
            user.tableUses().forEach((key, count) -> uses.merge(key, count, Integer::sum));
            for (String name : views) {
                String key = Name.keyOf(name);
                String text =
                        user.tableUses().containsKey(key) && !tables.containsKey(key) ? database.view(name) : null;
                if (text != null) {
                    if (!begun.add(key) || begun.size() > MAX_VIEWS) {
                        throw new IllegalArgumentException(
                                begun.size() > MAX_VIEWS
                                        ? "a statement may use at most " + MAX_VIEWS + " views"
                                        : "the view '" + name + "' is defined by itself");
                    }
                    Parsed parsed = Parser.parseStored(text);
                    Command.CreateView view = (Command.CreateView) parsed.command();
                    add(parsed);
                    tables.put(key, new Query.With(view.name(), view.columns(), view.query(), false));
                }
            }
        }
    }
}
