/** A user's program. */
module app {
    requires io.colom.sql;
    requires java.sql;
}
