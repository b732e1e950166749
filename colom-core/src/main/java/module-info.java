/** CoLoM, an embedded, ordered key-value store. Start at {@link io.colom.Colom}. */
@SuppressWarnings("module") // The module exported to is built after this one.
module io.colom {
    requires io.colom.engine;
    requires io.colom.query;
    requires java.management;
    requires static transitive org.jspecify;

    exports io.colom;
    exports io.colom.table;
    exports io.colom.table.internal to
            io.colom.sql;
}
