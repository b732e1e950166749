/** The skip list that takes writes. */
@SuppressWarnings("module") // The module exported to is built after this one.
module io.colom.memtable {
    requires transitive io.colom.run;

    exports io.colom.memtable to
            io.colom.engine;
}
