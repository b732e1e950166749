/** SQL for CoLoM's tables. Start at {@link io.colom.sql.Sql}. */
module io.colom.sql {
    requires transitive io.colom;
    requires net.sf.jsqlparser;

    exports io.colom.sql;
}
