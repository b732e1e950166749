/** Plans queries and runs them on batches of columns. */
@SuppressWarnings("module") // The modules exported to are built after this one.
module io.colom.query {
    requires transitive io.colom.records;

    exports io.colom.query.bind to
            io.colom.sql;
    exports io.colom.query.exec to
            io.colom,
            io.colom.sql;
    exports io.colom.query.exec.operator to
            io.colom,
            io.colom.sql;
    exports io.colom.query.expr to
            io.colom,
            io.colom.sql;
    exports io.colom.query.function to
            io.colom,
            io.colom.sql;
    exports io.colom.query.logical to
            io.colom,
            io.colom.sql;
    exports io.colom.query.memory to
            io.colom,
            io.colom.sql;
    exports io.colom.query.source to
            io.colom,
            io.colom.sql;
    exports io.colom.query.syntax to
            io.colom,
            io.colom.sql;
    exports io.colom.query.typing to
            io.colom,
            io.colom.sql;
    exports io.colom.query.value to
            io.colom,
            io.colom.sql;
}
