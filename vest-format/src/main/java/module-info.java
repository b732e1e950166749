/** The columnar format. */
@SuppressWarnings("module") // The module exported to is built after this one.
module io.colom.vest {
    requires transitive io.colom.run;

    exports io.colom.vest to
            io.colom.engine;
}
