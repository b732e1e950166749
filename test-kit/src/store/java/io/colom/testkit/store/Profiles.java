package io.colom.testkit.store;

import io.colom.CostProfile;
import io.colom.Internals;
import io.colom.cost.Curve;
import io.colom.cost.DataCosts;
import io.colom.cost.FormatCosts;
import io.colom.cost.MemtableCosts;
import io.colom.cost.Profile;
import java.util.List;

/** Cost profiles that do not depend on any machine. */
public final class Profiles {
    /** So dear that a store adapts to a few dozen operations. */
    public static final CostProfile HASTY = Internals.costProfile(tradeOff(1e4));

    /** Nothing takes any time, so no format is ever better. */
    public static final CostProfile INDIFFERENT = Internals.costProfile(tradeOff(0));

    private Profiles() {}

    /**
     * For keyspaces and tables alike, VEST is the better format for every read and the worse for merges.
     *
     * @param scale multiplies every time, so that a few operations can weigh as much as many
     */
    public static Profile tradeOff(double scale) {
        MemtableCosts memtable = new MemtableCosts(1000 * scale, 200 * scale, 0, 0);
        FormatCosts rows = costs(1000 * scale, 200 * scale, 100 * scale, 100);
        FormatCosts columns = costs(400 * scale, 800 * scale, 5 * scale, 50);
        return new Profile(
                "none",
                List.of(
                        new DataCosts(0, 100, memtable, rows, columns),
                        new DataCosts(8, 100, memtable, rows, columns)));
    }

    private static FormatCosts costs(double lookup, double merge, double row, double bytes) {
        return FormatCosts.of(
                new Curve(0, lookup, 0, 1, List.of(new Curve.Sample(1, lookup))),
                new Curve(merge, 0, 0, 1, List.of(new Curve.Sample(1, merge))),
                row,
                bytes);
    }
}
