package io.colom.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;

/** An object of the driver, which wraps no other. */
abstract class SelfWrapper implements Wrapper {
    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return unwrap(this, type);
    }

    static <T> T unwrap(Object wrapper, Class<T> type) throws SQLException {
        if (!type.isInstance(wrapper)) {
            throw Errors.badArgument("this is no wrapper for " + type.getName());
        }
        return type.cast(wrapper);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }
}
