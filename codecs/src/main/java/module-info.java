/** Column encodings and their kernels. */
// The modules exported to are built after this one, and Commons Math has no descriptor.
@SuppressWarnings({"module", "requires-automatic"})
module io.colom.codecs {
    requires commons.math3;
    requires static transitive org.jspecify;

    exports io.colom.codecs.bytes to
            io.colom,
            io.colom.compaction,
            io.colom.engine,
            io.colom.memtable,
            io.colom.query,
            io.colom.records,
            io.colom.run,
            io.colom.sstable,
            io.colom.vest;
    exports io.colom.codecs.choose to
            io.colom.engine,
            io.colom.records,
            io.colom.run,
            io.colom.sstable,
            io.colom.vest;
    exports io.colom.codecs.column to
            io.colom,
            io.colom.engine,
            io.colom.query,
            io.colom.records,
            io.colom.run,
            io.colom.vest;
    exports io.colom.codecs.lossy to
            io.colom,
            io.colom.engine,
            io.colom.records;
    exports io.colom.codecs.kernel to
            io.colom,
            io.colom.engine,
            io.colom.query,
            io.colom.records,
            io.colom.vest;
}
