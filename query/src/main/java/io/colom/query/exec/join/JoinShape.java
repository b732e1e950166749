package io.colom.query.exec.join;

import io.colom.query.exec.operator.Outlet;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Comparison;
import io.colom.query.expr.Term;
import io.colom.query.expr.TermPool;
import io.colom.query.logical.Plan;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A join as it runs. Its build side is put in a table, and the rows of its probe side are looked up there. Either of a
 * plan's inputs may be the build side, except that a MARK join builds on its right.
 */
public final class JoinShape {
    final Plan.Join join;
    final boolean buildsLeft;

    /** The terms that must be equal, in one representation; and for each, whether null equals null. */
    final List<Term> buildKeys = new ArrayList<>();

    final List<Term> probeKeys = new ArrayList<>();
    final List<Boolean> matchesNulls = new ArrayList<>();

    /** The other conditions, and the test of a MARK join, which are computed for each pair whose keys are equal. */
    final List<Term> residual = new ArrayList<>();

    final @Nullable Term test;

    /** Whether the only key is the test of a MARK join, as for {@code IN} with a subquery that depends on no row. */
    final boolean isNullAware;

    /** What is kept of each build row: its keys, and then its other columns. */
    final List<Term> buildLayout;

    final List<ColumnRef> probeColumns;

    /** The columns of the pairs: those of the probe side, then the build side's layout, then a mark. */
    final List<Term> pairLayout;

    /** The columns of the left and of the right input that the join needs. */
    public final BitSet leftNeeded;

    public final BitSet rightNeeded;

    /** Shapes a join of which the columns {@code needed} are used. */
    public JoinShape(Plan.Join join, boolean buildsLeft, BitSet needed, TermPool pool) {
        this.join = join;
        this.buildsLeft = buildsLeft;
        leftNeeded = join.left().columns();
        rightNeeded = join.right().columns();
        for (Term condition : join.conditions()) {
            if (!addKey(condition)) {
                residual.add(condition);
            }
        }
        isNullAware = join.conditions().isEmpty()
                && join.test() instanceof Comparison equality
                && equality.op == Op.EQUAL
                && addKey(equality);
        test = isNullAware ? null : join.test();
        BitSet used = Terms.columnsOf(test == null ? residual : Terms.concat(residual, List.of(test)));
        BitSet visible = join.columns();
        visible.and(needed);
        used.or(visible);
        BitSet payload = (BitSet) (buildsLeft ? leftNeeded : rightNeeded).clone();
        payload.and(used);
        buildLayout = Outlet.layout(buildKeys, pool.columns(payload));
        used.or(Terms.columnsOf(Terms.concat(buildKeys, probeKeys)));
        leftNeeded.and(used);
        rightNeeded.and(used);
        probeColumns = pool.columns(buildsLeft ? rightNeeded : leftNeeded);
        pairLayout = Terms.concat(Terms.concat(probeColumns, buildLayout), join.outputs());
    }

    private boolean addKey(Term condition) {
        Comparison equality = condition instanceof Comparison comparison && comparison.isEquality()
                ? comparison.facing(leftNeeded, rightNeeded)
                : null;
        if (equality != null) {
            buildKeys.add(buildsLeft ? equality.left : equality.right);
            probeKeys.add(buildsLeft ? equality.right : equality.left);
            matchesNulls.add(equality.op == Op.NOT_DISTINCT);
        }
        return equality != null;
    }

    Plan.JoinKind kind() {
        return join.kind();
    }

    /** Whether probe rows are given by themselves, depending on whether they have a match. */
    boolean tracksProbe() {
        return kind() == Plan.JoinKind.FULL || (!buildsLeft && kind() != Plan.JoinKind.INNER);
    }

    boolean tracksBuild() {
        return kind() == Plan.JoinKind.FULL || (buildsLeft && kind() != Plan.JoinKind.INNER);
    }

    /** Whether a probe row without a match leaves no trace in the result. */
    boolean dropsUnmatchedProbe() {
        return !tracksProbe() || kind() == Plan.JoinKind.SEMI;
    }
}
