package io.colom.jdbc;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.RowIdLifetime;

/** The names, versions and limits that the metadata gives for any store. A limit of zero is none that is fixed. */
abstract class ProductFacts extends Capabilities {
    @Override
    public final String getUserName() {
        return "";
    }

    @Override
    public final String getDatabaseProductName() {
        return "CoLoM";
    }

    @Override
    public final String getDatabaseProductVersion() {
        return Release.VERSION;
    }

    @Override
    public final String getDriverName() {
        return "CoLoM JDBC";
    }

    @Override
    public final String getDriverVersion() {
        return Release.VERSION;
    }

    @Override
    public final int getDriverMajorVersion() {
        return Release.MAJOR;
    }

    @Override
    public final int getDriverMinorVersion() {
        return Release.MINOR;
    }

    @Override
    public final String getIdentifierQuoteString() {
        return "\"";
    }

    @Override
    public final String getSQLKeywords() {
        return "ANALYZE,ANTI,ASOF,CONFLICT,EXPLAIN,ILIKE,INDEX,LIMIT,OFFSET,QUALIFY,SEMI,SHOW,TRY_CAST";
    }

    @Override
    public final String getNumericFunctions() {
        return "ABS,ACOS,ASIN,ATAN,ATAN2,CEILING,COS,DEGREES,EXP,FLOOR,LOG10,MOD,PI,POWER,"
                + "RADIANS,ROUND,SIGN,SIN,SQRT,TAN";
    }

    @Override
    public final String getStringFunctions() {
        return "ASCII,CHAR_LENGTH,CONCAT,LCASE,LEFT,LENGTH,LTRIM,POSITION,REPEAT,REPLACE,RIGHT,RTRIM,SUBSTRING,UCASE";
    }

    @Override
    public final String getSystemFunctions() {
        return "IFNULL";
    }

    @Override
    public final String getTimeDateFunctions() {
        return "DAYNAME,DAYOFMONTH,DAYOFYEAR,EXTRACT,HOUR,MINUTE,MONTH,MONTHNAME,NOW,QUARTER,SECOND,WEEK,YEAR";
    }

    @Override
    public final String getSearchStringEscape() {
        return "\\";
    }

    @Override
    public final String getExtraNameCharacters() {
        return "";
    }

    @Override
    public final String getSchemaTerm() {
        return "schema";
    }

    @Override
    public final String getProcedureTerm() {
        return "procedure";
    }

    @Override
    public final String getCatalogTerm() {
        return "catalog";
    }

    @Override
    public final String getCatalogSeparator() {
        return ".";
    }

    @Override
    public final int getMaxBinaryLiteralLength() {
        return 0;
    }

    @Override
    public final int getMaxCharLiteralLength() {
        return 0;
    }

    @Override
    public final int getMaxColumnNameLength() {
        return 255;
    }

    @Override
    public final int getMaxColumnsInGroupBy() {
        return 4096;
    }

    @Override
    public final int getMaxColumnsInIndex() {
        return 0;
    }

    @Override
    public final int getMaxColumnsInOrderBy() {
        return 4096;
    }

    @Override
    public final int getMaxColumnsInSelect() {
        return 4096;
    }

    @Override
    public final int getMaxColumnsInTable() {
        return 4096;
    }

    @Override
    public final int getMaxConnections() {
        return 0;
    }

    @Override
    public final int getMaxCursorNameLength() {
        return 0;
    }

    @Override
    public final int getMaxIndexLength() {
        return 0;
    }

    @Override
    public final int getMaxSchemaNameLength() {
        return 0;
    }

    @Override
    public final int getMaxProcedureNameLength() {
        return 0;
    }

    @Override
    public final int getMaxCatalogNameLength() {
        return 0;
    }

    @Override
    public final int getMaxRowSize() {
        return 0;
    }

    @Override
    public final int getMaxStatementLength() {
        return 1_000_000;
    }

    @Override
    public final int getMaxStatements() {
        return 0;
    }

    @Override
    public final int getMaxTableNameLength() {
        return 255;
    }

    @Override
    public final int getMaxTablesInSelect() {
        return 101;
    }

    @Override
    public final int getMaxUserNameLength() {
        return 0;
    }

    @Override
    public final int getDefaultTransactionIsolation() {
        return Connection.TRANSACTION_SERIALIZABLE;
    }

    @Override
    public final int getResultSetHoldability() {
        return ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public final int getDatabaseMajorVersion() {
        return Release.MAJOR;
    }

    @Override
    public final int getDatabaseMinorVersion() {
        return Release.MINOR;
    }

    @Override
    public final int getJDBCMajorVersion() {
        return 4;
    }

    @Override
    public final int getJDBCMinorVersion() {
        return 3;
    }

    @Override
    public final int getSQLStateType() {
        return sqlStateSQL;
    }

    @Override
    public final RowIdLifetime getRowIdLifetime() {
        return RowIdLifetime.ROWID_UNSUPPORTED;
    }
}
