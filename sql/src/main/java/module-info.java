/** SQL for CoLoM's tables. Start at {@link io.colom.sql.Sql}. */
@SuppressWarnings("requires-automatic") // RE2/J names its module, but has no descriptor.
module io.colom.sql {
    requires transitive io.colom;
    requires com.fasterxml.jackson.core;
    requires com.google.re2j;
    requires io.colom.query;

    exports io.colom.sql;
}
