/** CoLoM, an embedded, ordered key-value store. Start at {@link io.colom.Colom}. */
module io.colom {
    requires io.colom.engine;
    requires io.colom.query;
    requires java.management;
    requires static transitive org.jspecify;

    exports io.colom;
    exports io.colom.table;
}
