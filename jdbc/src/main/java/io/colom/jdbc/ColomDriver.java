package io.colom.jdbc;

import java.io.IOException;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.TreeMap;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The driver for URLs such as {@code jdbc:colom:/data/shop?readOnly=true}. {@link DriverManager} finds it by itself.
 * Connections to one folder in one JVM share its store, which closes with the last of them.
 */
public final class ColomDriver implements Driver {
    static {
        try {
            DriverManager.registerDriver(new ColomDriver());
        } catch (SQLException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    /** For tools that load a driver by its name. */
    public ColomDriver() {}

    @Override
    public @Nullable Connection connect(String url, @Nullable Properties properties) throws SQLException {
        return acceptsURL(url) ? open(url, properties == null ? new Properties() : properties) : null;
    }

    static Connection open(String url, Properties properties) throws SQLException {
        try {
            return SharedStore.connect(url, Address.parse(url, properties));
        } catch (IOException | RuntimeException e) {
            throw Errors.cannotConnect(e);
        }
    }

    @Override
    public boolean acceptsURL(@Nullable String url) throws SQLException {
        if (url == null) {
            throw Errors.badArgument("the URL is null");
        }
        return url.startsWith(Address.PREFIX);
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties properties) {
        return new TreeMap<>(Address.PROPERTIES)
                .entrySet().stream()
                        .map(property -> {
                            String value = properties == null ? null : properties.getProperty(property.getKey());
                            DriverPropertyInfo info = new DriverPropertyInfo(property.getKey(), value);
                            info.description = property.getValue();
                            return info;
                        })
                        .toArray(DriverPropertyInfo[]::new);
    }

    @Override
    public int getMajorVersion() {
        return Release.MAJOR;
    }

    @Override
    public int getMinorVersion() {
        return Release.MINOR;
    }

    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw Errors.unsupported("a logger");
    }
}
