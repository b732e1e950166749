package io.colom.cost;

/** One keyspace as the model sees it: the profile's costs of its data, its tree, and what its store has measured. */
public record KeyspaceModel(DataCosts costs, StoreTree tree, Experience experience) {
    private static final double LEAST_NANOS_PER_BYTE = 1;

    /** The options of a store that shape its trees. */
    public record Memory(long memtableBytes, long budgetBytes, int tieredLevels) {}

    /**
     * Describes a keyspace, or a table of so many columns. Until a flush has shown the size of its entries, their
     * {@code storedBytes} serve for a keyspace, and a table goes by its width.
     */
    public static KeyspaceModel of(
            Profile profile, int columns, double entries, double storedBytes, Experience experience, Memory memory) {
        DataShape shape = experience.shape();
        if (shape.entryBytes() == 0) {
            double usualBytes = columns > 0 ? profile.costsFor(columns, 0).entryBytes() : 0;
            shape = new DataShape(Math.max(storedBytes, usualBytes), 0, false);
        }
        DataCosts costs = profile.costsFor(columns, shape);
        // Less than one flush has no tree to speak of.
        double modelled = Math.max(
                entries, StoreTree.entriesIn(memory.memtableBytes, Math.max(costs.entryBytes(), shape.entryBytes())));
        StoreTree tree = StoreTree.of(
                        modelled, shape.entryBytes(), memory.memtableBytes, memory.budgetBytes, memory.tieredLevels)
                .withEntryBytes(shape.runBytes());
        return new KeyspaceModel(costs, tree, experience.under(profile));
    }

    /** The model of a workload on it, with all that its store has measured. */
    public CostModel corrected(Workload workload, double spaceWeight) {
        return byProfile(workload, spaceWeight).with(experience.corrections()).with(experience.disk());
    }

    /** The model of a workload on it, with the profile's costs as they stand. */
    CostModel byProfile(Workload workload, double spaceWeight) {
        return new CostModel(costs, tree, experience.shape().skewed() ? workload.skewed() : workload, spaceWeight);
    }

    /**
     * The profile's time to rewrite so many entries in the other format. A rewrite reads one format and writes the
     * other, so the dearer one counts. A table's costs go by its width, so its bytes set a lower bound.
     */
    public double rewriteNanos(double entries) {
        return rewriteNanos(entries, Corrections.NONE);
    }

    /** The same time, as the store has corrected it. */
    public double correctedRewriteNanos(double entries) {
        return rewriteNanos(entries, experience.corrections());
    }

    private double rewriteNanos(double entries, Corrections corrections) {
        double nanosEach = corrections.of(Part.MERGES).isMeasured() ? 0 : tree.entryBytes() * LEAST_NANOS_PER_BYTE;
        for (LevelFormat format : LevelFormat.values()) {
            double factor = corrections.factor(Part.MERGES, format);
            nanosEach = Math.max(nanosEach, factor * costs.of(format).merge().mergeNanosPerEntry(entries));
        }
        return entries * nanosEach;
    }
}
