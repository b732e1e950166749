package io.colom;

import io.colom.engine.admin.Repair;
import io.colom.engine.admin.SalvagedKeyspace;
import io.colom.records.Layout;
import io.colom.run.Owner;
import io.colom.table.RowRange;
import io.colom.table.internal.RowShape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Colom#repair} kept and what it could not. Outside the {@linkplain #losses losses}, the new store holds
 * exactly what the old one did. Immutable.
 */
public final class RepairReport {
    private final long entries;
    private final List<String> damage;
    private final List<Loss> losses;
    private final boolean manifestWasDamaged;

    RepairReport(Repair.Outcome outcome) {
        entries = outcome.entries();
        damage = outcome.findings();
        losses = outcome.keyspaces().stream()
                .flatMap(definition -> definition.gaps().stream().map(gap -> new Loss(definition.owner(), gap)))
                .toList();
        manifestWasDamaged = !outcome.manifestIsWhole();
    }

    /** How many entries and rows the new store has. */
    public long entries() {
        return entries;
    }

    /** What was wrong with the files, for people. */
    public List<String> damage() {
        return damage;
    }

    /** By name and then by key. There are none if nothing was lost. */
    public List<Loss> losses() {
        return losses;
    }

    /**
     * Whether the manifest was damaged. Then every key is among the losses; and besides, whole keyspaces, tables,
     * indexes and views may be missing, a schema may lack its last changes, a time to live, a retention or the name of
     * a merge operator may be gone, and a load that was never committed may be there.
     */
    public boolean manifestWasDamaged() {
        return manifestWasDamaged;
    }

    /** A range of one keyspace or table in which keys may be missing. Immutable. */
    public static final class Loss {
        private final String name;
        private final KeyRange keys;
        private final @Nullable RowRange rows;
        private final boolean mayShowOlderValues;

        private Loss(Owner owner, SalvagedKeyspace.Gap gap) {
            name = owner.name();
            keys = KeyRange.ofBounds(gap.start(), gap.end());
            rows = rowsAround(owner.layout(), gap);
            mayShowOlderValues = gap.exposesOlder();
        }

        private static @Nullable RowRange rowsAround(@Nullable Layout layout, SalvagedKeyspace.Gap gap) {
            try {
                return layout == null ? null : new RowShape(layout).rowsAround(gap.start(), gap.end());
            } catch (IllegalArgumentException e) {
                return RowRange.all(); // The columns make no schema, so no row can be read.
            }
        }

        /** The name of the keyspace or table. */
        public String name() {
            return name;
        }

        /** The range in a keyspace, or null for a table. */
        public @Nullable KeyRange keys() {
            return rows == null ? keys : null;
        }

        /** The range in a table, or null for a keyspace. */
        public @Nullable RowRange rows() {
            return rows;
        }

        /**
         * Whether keys in the range may also have values that had been overwritten or deleted. If not, each key that is
         * there is right.
         */
        public boolean mayShowOlderValues() {
            return mayShowOlderValues;
        }

        @Override
        public String toString() {
            boolean whole = rows == null
                    ? keys.equals(KeyRange.all())
                    : rows.start().size() + rows.end().size() == 0;
            String range = whole ? "any key" : String.valueOf(rows == null ? keys : rows);
            return (rows == null ? "keyspace '" : "table '") + name + "', " + range + ": may be missing"
                    + (mayShowOlderValues ? ", or show older or deleted values" : "");
        }
    }
}
