package io.colom.query.optimize;

import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.logical.SharedRows;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Decorrelates, and splits the aggregates of, the plans of one query and the shared rows that they read. */
final class Lowering {
    private final Terms terms;
    private final Set<SharedRows> lowered = new HashSet<>();
    private final List<Plan.SharedScan> scans = new ArrayList<>();
    private final BitSet used = new BitSet();

    Lowering(Terms terms) {
        this.terms = terms;
    }

    Projection apply(Projection query) {
        used.or(Terms.columnsOf(query.values()));
        return lower(query);
    }

    private Projection lower(Projection query) {
        Plan plan = new AggregateSplitter(terms).apply(Decorrelator.apply(query.plan(), terms));
        visit(plan);
        return new Projection(plan, query.values());
    }

    private void visit(Plan plan) {
        used.or(Terms.columnsOf(plan.terms()));
        for (Plan input : plan.inputs()) {
            visit(input);
        }
        if (plan instanceof Plan.SharedScan scan) {
            scans.add(scan);
            SharedRows rows = scan.rows();
            if (lowered.add(rows)) {
                rows.definition = lower(rows.definition);
                if (rows.step != null) {
                    rows.used.set(0, scan.outputs().size());
                    used.or(Terms.columnsOf(rows.definition.values()));
                    rows.step = apply(rows.step);
                }
            }
        }
    }

    /** Works out which values of shared rows are needed. Using one may call for those of other shared rows. */
    void markUsedValues() {
        for (int known = -1; known < used.cardinality(); ) {
            known = used.cardinality();
            for (Plan.SharedScan scan : scans) {
                for (int i = 0; i < scan.outputs().size(); i++) {
                    if (scan.outputs().get(i).usesAny(used)) {
                        scan.rows().used.set(i);
                        used.or(scan.rows().definition.values().get(i).columns());
                    }
                }
            }
        }
    }
}
