/** A typed row as bytes, and rows as columns. */
@SuppressWarnings("module") // The modules exported to are built after this one.
module io.colom.records {
    requires transitive io.colom.codecs;

    exports io.colom.records to
            io.colom,
            io.colom.compaction,
            io.colom.engine,
            io.colom.memtable,
            io.colom.query,
            io.colom.run,
            io.colom.sql,
            io.colom.sstable,
            io.colom.vest;
}
