package io.colom.query.expr;

import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Interns the terms of one query, so that equal terms are one object, and folds constant expressions. */
public final class TermPool {
    private final Map<Object, Term> terms = new HashMap<>();
    private final Account account;
    private @Nullable Frame folding;

    public TermPool(Account account) {
        this.account = account;
    }

    public Term add(Term term) {
        Object identity = term.identity();
        Term known = terms.get(identity);
        if (known == null) {
            term.id = terms.size();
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
