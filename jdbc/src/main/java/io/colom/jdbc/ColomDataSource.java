package io.colom.jdbc;

import io.colom.Colom;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Objects;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Connections to a store that the application has open, or to the one that a URL names. Any thread may use it.
 *
 * {@snippet :
 * DataSource source = ColomDataSource.of(db);
 * }
 */
public final class ColomDataSource implements DataSource {
    private final @Nullable Colom db;
    private volatile @Nullable String url;
    private volatile @Nullable PrintWriter logWriter;
    private volatile int loginTimeoutSeconds;

    /** For containers and pools, which then call {@link #setUrl}. */
    public ColomDataSource() {
        this(null);
    }

    private ColomDataSource(@Nullable Colom db) {
        this.db = db;
    }

    /** Connections to an open store. It stays the caller's to close, after which their statements fail. */
    public static ColomDataSource of(Colom db) {
        return new ColomDataSource(Objects.requireNonNull(db, "the store is null"));
    }

    /** The URL that was set, if any. */
    public @Nullable String getUrl() {
        return url;
    }

    /**
     * Names the store for later connections, as {@link ColomDriver} reads it.
     *
     * @throws IllegalArgumentException if it does not start with {@code jdbc:colom:}
     * @throws IllegalStateException if this was made for an open store
     */
    public void setUrl(String url) {
        if (db != null) {
            throw new IllegalStateException("this data source is for an open store, and takes no URL");
        }
        if (!Objects.requireNonNull(url, "the URL is null").startsWith(Address.PREFIX)) {
            throw new IllegalArgumentException("the URL must start with " + Address.PREFIX);
        }
        this.url = url;
    }

    @Override
    public Connection getConnection() throws SQLException {
        if (db != null) {
            try {
                return new ColomConnection(db, Address.PREFIX, false, () -> {});
            } catch (RuntimeException e) {
                throw Errors.cannotConnect(e);
            }
        }
        String named = url;
        if (named == null) {
            throw Errors.cannotConnect(new IllegalStateException("the data source has no URL; call setUrl"));
        }
        return ColomDriver.open(named, new Properties());
    }

    /** A store has no users, so both arguments are passed over. */
    @Override
    public Connection getConnection(@Nullable String user, @Nullable String password) throws SQLException {
        return getConnection();
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return logWriter;
    }

    @Override
    public void setLogWriter(@Nullable PrintWriter writer) {
        logWriter = writer;
    }

    @Override
    public int getLoginTimeout() {
        return loginTimeoutSeconds;
    }

    @Override
    public void setLoginTimeout(int seconds) {
        loginTimeoutSeconds = seconds;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw Errors.unsupported("a logger");
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return SelfWrapper.unwrap(this, type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }
}
