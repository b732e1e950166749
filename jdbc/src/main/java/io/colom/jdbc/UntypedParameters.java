package io.colom.jdbc;

import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.sql.Types;

/** Describes the parameters of a statement, each of which has the type of the value that it is given. */
final class UntypedParameters extends SelfWrapper implements ParameterMetaData {
    private final int count;

    UntypedParameters(int count) {
        this.count = count;
    }

    @Override
    public int getParameterCount() {
        return count;
    }

    @Override
    public int isNullable(int position) throws SQLException {
        return answer(position, parameterNullableUnknown);
    }

    @Override
    public boolean isSigned(int position) throws SQLException {
        return answer(position, true);
    }

    @Override
    public int getPrecision(int position) throws SQLException {
        return answer(position, 0);
    }

    @Override
    public int getScale(int position) throws SQLException {
        return answer(position, 0);
    }

    @Override
    public int getParameterType(int position) throws SQLException {
        return answer(position, Types.OTHER);
    }

    @Override
    public String getParameterTypeName(int position) throws SQLException {
        return answer(position, "ANY");
    }

    @Override
    public String getParameterClassName(int position) throws SQLException {
        return answer(position, Object.class.getName());
    }

    @Override
    public int getParameterMode(int position) throws SQLException {
        return answer(position, parameterModeIn);
    }

    private <T> T answer(int position, T answer) throws SQLException {
        Errors.checkPosition("parameter", position, count);
        return answer;
    }
}
