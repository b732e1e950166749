package io.colom.query.expr;

import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.records.Field;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Interns the terms of one query, so that equal terms are one object, and folds constant expressions. */
public final class TermPool {
    private final Map<Object, Term> terms = new HashMap<>();
    private final List<ColumnRef> columns = new ArrayList<>();
    private final Account account;
    private int nextId;
    private @Nullable Frame folding;

    public TermPool(Account account) {
        this.account = account;
    }

    /** Makes a column for an operator to compute. */
    public ColumnRef newColumn(String name, DataType type) {
        return register(new ColumnRef(columns.size(), name, type, Field.NONE, -1));
    }

    /** Makes a column for one scan of a table's field. */
    public ColumnRef newColumn(int fieldId, Field field) {
        return register(new ColumnRef(columns.size(), field.name(), DataType.of(field), fieldId, field.keyRank() - 1));
    }

    private ColumnRef register(ColumnRef column) {
        column.id = nextId++;
        columns.add(column);
        return column;
    }

    /** Lists the columns that have these ids. */
    public List<ColumnRef> columns(BitSet ids) {
        List<ColumnRef> found = new ArrayList<>();
        for (int id = ids.nextSetBit(0); id >= 0; id = ids.nextSetBit(id + 1)) {
            found.add(columns.get(id));
        }
        return found;
    }

    public Term add(Term term) {
        Object identity = term.identity();
        Term known = terms.get(identity);
        if (known == null) {
            term.id = nextId++;
            terms.put(identity, term);
            known = fold(term);
            terms.put(identity, known);
        }
        return known;
    }

    public Term constant(DataType type, @Nullable Object value) {
        return add(new Constant(type, value, false));
    }

    private Term fold(Term term) {
        for (Term operand : term.operands) {
            if (!(operand instanceof Constant)) {
                return term;
            }
        }
        if (term.operands.isEmpty()) {
            return term;
        }
        if (folding == null) {
            folding = new Frame(account, () -> {});
        }
        try {
            folding.focus(1);
            return constant(term.type, folding.get(term).get(0));
        } catch (IllegalArgumentException e) {
            // Left unfolded: the term fails again only if a row needs it, which in a branch of CASE none may.
            return term;
        }
    }
}
