/** The shape of the tree, and its compactions. */
@SuppressWarnings("module") // The module exported to is built after this one.
module io.colom.compaction {
    requires transitive io.colom.run;

    exports io.colom.compaction to
            io.colom,
            io.colom.engine;
}
