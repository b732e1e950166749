package io.colom.jdbc;

import java.util.ResourceBundle;

/** The version of the driver, which is also that of the store. */
final class Release {
    static final String VERSION =
            ResourceBundle.getBundle("io.colom.jdbc.version").getString("version");
    static final int MAJOR = Integer.parseInt(VERSION.split("\\.", -1)[0]);
    static final int MINOR = Integer.parseInt(VERSION.split("\\.", -1)[1]);

    private Release() {}
}
