package io.colom.tests.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random queries of several tables give DuckDB's answers, whether or not they spill. */
@HangGuard
class RandomRelationsTest {
    private static final int QUERIES = 100;

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void answersAreDuckDbs(long seed) throws SQLException {
        Dice dice = new Dice(seed);
        int withRows = 0;
        try (LiveTables tables = new LiveTables(seed, seed % 2 == 0 ? 3000 : 9000)) {
            for (int i = 0; i < QUERIES; i++) {
                String sql = RandomRelation.query(dice);
                try {
                    withRows += tables.check(sql) > 0 ? 1 : 0;
                } catch (AssertionError | SQLException e) {
                    // DuckDB fails by itself on about one query in thousands. That counts as one without rows.
                    if (!(e instanceof SQLException && e.getMessage().startsWith("INTERNAL Error"))) {
                        throw Seeds.failure(seed, sql, e);
                    }
                }
            }
        }
        assertThat(withRows).as("answers with rows").isGreaterThan(QUERIES / 2);
    }
}
