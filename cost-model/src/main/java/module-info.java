/** What a workload costs at each level in each format. */
@SuppressWarnings("module") // The module exported to is built after this one.
module io.colom.cost {
    requires static org.jspecify;

    exports io.colom.cost to
            io.colom,
            io.colom.engine;
}
