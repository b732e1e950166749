/** A typed row as bytes. */
@SuppressWarnings("module") // The module exported to is built after this one.
module io.colom.records {
    requires transitive io.colom.codecs;

    exports io.colom.records to
            io.colom;
}
