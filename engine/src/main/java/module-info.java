/** The LSM tree behind the public API. */
@SuppressWarnings("module") // The module exported to is built after this one.
module io.colom.engine {
    requires transitive io.colom.compaction;
    requires transitive io.colom.cost;
    requires transitive io.colom.memtable;
    requires io.colom.sstable;
    requires io.colom.vest;
    requires java.management;
    requires static jdk.jfr;

    exports io.colom.engine.admin to
            io.colom;
    exports io.colom.engine.base to
            io.colom;
    exports io.colom.engine.feed to
            io.colom;
    exports io.colom.engine.log to
            io.colom;
    exports io.colom.engine.manifest to
            io.colom;
    exports io.colom.engine.merge to
            io.colom;
    exports io.colom.engine.read to
            io.colom;
    exports io.colom.engine.scan to
            io.colom;
    exports io.colom.engine.state to
            io.colom;
    exports io.colom.engine.store to
            io.colom;
    exports io.colom.engine.txn to
            io.colom;
    exports io.colom.engine.write to
            io.colom;
}
