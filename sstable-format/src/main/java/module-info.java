/** The row format. */
@SuppressWarnings("module") // The module exported to is built after this one.
module io.colom.sstable {
    requires transitive io.colom.run;

    exports io.colom.sstable to
            io.colom.engine;
}
