/** CoLoM, an embedded, ordered key-value store. Start at {@link io.colom.Colom}. */
module io.colom {
    requires io.colom.compaction;
    requires io.colom.cost;
    requires io.colom.memtable;
    requires io.colom.records;
    requires io.colom.sstable;
    requires io.colom.vest;
    requires java.management;
    requires static jdk.jfr;
    requires static transitive org.jspecify;

    exports io.colom;
    exports io.colom.table;
}
