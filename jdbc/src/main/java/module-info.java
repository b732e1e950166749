/** The JDBC driver for CoLoM, which {@link java.sql.DriverManager} finds for URLs such as {@code jdbc:colom:/data}. */
@SuppressWarnings("requires-automatic") // RE2/J names its module, but has no descriptor.
module io.colom.jdbc {
    requires transitive io.colom;
    requires transitive java.sql;
    requires com.google.re2j;
    requires io.colom.sql;
    requires java.sql.rowset;

    exports io.colom.jdbc;

    provides java.sql.Driver with
            io.colom.jdbc.ColomDriver;
}
