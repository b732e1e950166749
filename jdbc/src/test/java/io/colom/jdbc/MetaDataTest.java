package io.colom.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What tools read about a store. */
class MetaDataTest extends JdbcFixture {
    private DatabaseMetaData metadata;

    @BeforeEach
    void addObjects() throws SQLException {
        execute("""
                CREATE TABLE "order_lines" (n INTEGER DEFAULT 1, "order" BIGINT, PRIMARY KEY ("order", n));
                CREATE TABLE "order's" (note VARCHAR);
                CREATE VIEW big AS SELECT id, total FROM orders WHERE total > 100;
                CREATE INDEX by_customer ON orders (customer, total);
                CREATE UNIQUE INDEX one_total ON orders (total)""");
        metadata = connection.getMetaData();
    }

    private List<String> tables(String pattern, String... types) throws SQLException {
        return rows(metadata.getTables(null, null, pattern, types.length == 0 ? null : types), "TABLE_NAME");
    }

    @Test
    void tablesAreListedByPatternAndType() throws SQLException {
        assertThat(tables(null)).containsExactly("customers", "order's", "order_lines", "orders", "big");
        assertThat(tables("%", "VIEW")).containsExactly("big");
        assertThat(tables("ORDER_%")).containsExactly("order's", "order_lines", "orders");
        assertThat(tables("order\\_%")).containsExactly("order_lines");
        assertThat(tables("order.")).isEmpty();
    }

    @Test
    void columnsHaveTheirTypesAndNoHiddenKey() throws SQLException {
        assertThat(rows(
                        metadata.getColumns(null, null, "order%", null),
                        "ORDINAL_POSITION",
                        "COLUMN_NAME",
                        "TYPE_NAME",
                        "COLUMN_SIZE",
                        "DECIMAL_DIGITS",
                        "IS_NULLABLE",
                        "COLUMN_DEF",
                        "IS_GENERATEDCOLUMN"))
                .containsExactly(
                        "1 note VARCHAR 2147483647 0 YES null NO",
                        "1 n INTEGER 10 0 NO 1 NO",
                        "2 order BIGINT 19 0 NO null NO",
                        "1 id BIGINT 19 0 NO null NO",
                        "2 customer BIGINT 19 0 YES null NO",
                        "3 total DECIMAL 10 2 YES null NO");
        assertThat(rows(metadata.getColumns(null, null, "big", "t%"), "ORDINAL_POSITION", "DATA_TYPE"))
                .containsExactly("2 " + Types.DECIMAL);
    }

    @Test
    void keysAndIndexesAreListed() throws SQLException {
        assertThat(rows(metadata.getPrimaryKeys(null, null, "order_lines"), "COLUMN_NAME", "KEY_SEQ"))
                .containsExactly("n 2", "order 1");
        assertThat(rows(metadata.getPrimaryKeys(null, null, "order's"))).isEmpty();
        assertThat(rows(metadata.getBestRowIdentifier(null, null, "ORDERS", 0, false), "COLUMN_NAME"))
                .containsExactly("id");
        assertThat(rows(
                        metadata.getIndexInfo(null, null, "orders", false, true),
                        "INDEX_NAME",
                        "NON_UNIQUE",
                        "COLUMN_NAME"))
                .containsExactly(
                        "orders_pkey false id",
                        "one_total false total",
                        "by_customer true customer",
                        "by_customer true total");
        assertThat(rows(metadata.getIndexInfo(null, null, "orders", true, true)))
                .hasSize(2);
    }

    @Test
    void eachListedTypeCanBeCreatedAndComesBackUnderItsName() throws SQLException {
        List<String> types = rows(metadata.getTypeInfo(), "TYPE_NAME");
        assertThat(types).hasSize(10);
        for (String type : types) {
            execute("CREATE TABLE t (c " + type + ")");
            assertThat(connection
                            .prepareStatement("SELECT * FROM t")
                            .getMetaData()
                            .getColumnTypeName(1))
                    .isEqualTo(type);
            execute("DROP TABLE t");
        }
    }

    @Test
    void everyQuestionHasAnAnswer() throws Exception {
        for (Method method : DatabaseMetaData.class.getMethods()) {
            Object[] arguments = Stream.of(method.getParameterTypes())
                    .map(type -> type == int.class ? (Object) 0 : type == boolean.class ? (Object) false : null)
                    .toArray();
            if (!method.getName().equals("unwrap") && !method.getName().equals("isWrapperFor")) {
                Object answer = method.invoke(metadata, arguments);
                assertThat(answer).as(method.getName()).isNotNull();
                if (answer instanceof ResultSet listing) {
                    assertThat(listing.getMetaData().getColumnName(1)).matches("[A-Z_]+");
                    rows(listing);
                }
            }
        }
        assertThat(metadata.getDriverVersion()).startsWith(metadata.getDriverMajorVersion() + ".");
    }
}
