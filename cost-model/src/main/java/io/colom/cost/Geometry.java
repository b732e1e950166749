package io.colom.cost;

/** The shape of a tree, as far as costs depend on it. */
public sealed interface Geometry permits PaperTree, StoreTree {
    int levels();

    /** The paper's M: levels from this one down are leveled, and those above it tiered. */
    int tieredLevels();

    Geometry withTieredLevels(int boundary);

    Traffic traffic(Workload workload);
}
