/** Plans queries and runs them on batches of columns. */
@SuppressWarnings("module") // The module exported to is built after this one.
module io.colom.query {
    requires transitive io.colom.records;

    exports io.colom.query.exec to
            io.colom;
    exports io.colom.query.expr to
            io.colom;
    exports io.colom.query.logical to
            io.colom;
    exports io.colom.query.memory to
            io.colom;
    exports io.colom.query.source to
            io.colom;
    exports io.colom.query.syntax to
            io.colom;
    exports io.colom.query.value to
            io.colom;
}
