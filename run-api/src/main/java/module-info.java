/** Sorted runs, checksummed files and the file system seam. */
@SuppressWarnings("module") // The modules exported to are built after this one.
module io.colom.run {
    requires com.google.common;
    requires transitive io.colom.records;

    exports io.colom.run to
            io.colom,
            io.colom.compaction,
            io.colom.engine,
            io.colom.memtable,
            io.colom.sstable,
            io.colom.vest;
    exports io.colom.run.fs to
            io.colom,
            io.colom.compaction,
            io.colom.engine;
    exports io.colom.run.memory to
            io.colom,
            io.colom.engine,
            io.colom.memtable,
            io.colom.sstable,
            io.colom.vest;
}
