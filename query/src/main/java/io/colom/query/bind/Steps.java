package io.colom.query.bind;

import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Operators to be put on top of a plan that is not complete yet, such as the joins that subqueries need. */
final class Steps {
    private final List<UnaryOperator<Plan>> steps = new ArrayList<>();

    void add(UnaryOperator<Plan> step) {
        steps.add(step);
    }

    void filter(List<Term> conditions) {
        if (!conditions.isEmpty()) {
            add(plan -> plan.where(conditions));
        }
    }

    int size() {
        return steps.size();
    }

    Plan applyTo(Plan input) {
        Plan plan = input;
        for (UnaryOperator<Plan> step : steps) {
            plan = step.apply(plan);
        }
        return plan;
    }
}
