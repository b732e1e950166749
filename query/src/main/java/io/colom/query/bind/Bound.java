package io.colom.query.bind;

import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.syntax.Name;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A bound query or relation: its plan, and the columns that it offers, each as a term over that plan. */
record Bound(Plan plan, List<Scope.Column> columns) {
    static Bound of(Plan plan, String table, List<String> names, List<? extends Term> values) {
        List<Scope.Column> columns = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            columns.add(new Scope.Column(table, names.get(i), values.get(i), false));
        }
        return new Bound(plan, columns);
    }

    List<String> names() {
        List<String> names = new ArrayList<>();
        for (Scope.Column column : columns) {
            names.add(column.name());
        }
        return names;
    }

    List<Term> values() {
        List<Term> values = new ArrayList<>();
        for (Scope.Column column : columns) {
            values.add(column.term());
        }
        return values;
    }

    Projection projection() {
        return new Projection(plan, values());
    }

    /** Gives the same columns as other terms over another plan. */
    Bound with(Plan other, List<? extends Term> values) {
        List<Scope.Column> changed = new ArrayList<>();
        for (Scope.Column column : columns) {
            changed.add(column.with(values.get(changed.size())));
        }
        return new Bound(other, changed);
    }

    /** Gives its literals their types for good, as is due where a query's result is used by another. */
    Bound settled(Terms terms) {
        return with(plan, Terms.map(values(), terms::settle));
    }

    /** Gives it a table's name, and its first columns other names. A name that repeats gets a number, as in k_1. */
    Bound renamed(Name table, List<Name> firstNames) {
        Bound visible = new Bound(
                plan,
                columns.stream()
                        .filter(column -> !column.needsTable() && !column.hidden())
                        .toList());
        List<String> names = visible.names();
        if (firstNames.size() > names.size()) {
            throw table.place()
                    .refusal("'" + table + "' has " + names.size() + " columns, but " + firstNames.size()
                            + " are named");
        }
        for (int i = 0; i < firstNames.size(); i++) {
            names.set(i, firstNames.get(i).text());
        }
        Map<String, Integer> uses = new HashMap<>();
        names.replaceAll(name -> {
            String unique = name;
            while (uses.putIfAbsent(Name.keyOf(unique), 0) != null) {
                unique = name + "_" + uses.merge(Name.keyOf(name), 1, Integer::sum);
            }
            return unique;
        });
        List<Scope.Column> all = new ArrayList<>();
        for (Scope.Column column : visible.columns) {
            all.add(new Scope.Column(
                    table.text(), names.get(all.size()), column.term(), false, false, column.errors()));
        }
        for (Scope.Column column : columns) {
            if (column.hidden() && !uses.containsKey(Name.keyOf(column.name()))) {
                all.add(new Scope.Column(table.text(), column.name(), column.term(), false, true));
            }
        }
        return new Bound(plan, all);
    }
}
