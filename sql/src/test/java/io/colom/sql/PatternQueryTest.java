package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.table.Encoding;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What is pushed into a pattern's fields gives the answer that the same strings give when they are plain. */
class PatternQueryTest extends SqlFixture {
    private static final int ROWS = 3000;
    private static final List<String> PLACES = List.of("Z\u00fcrich", "Oslo", "\u6771\u4eac", "Bath");

    private final Random random = new Random(3);

    PatternQueryTest() {
        Schema schema = Schema.builder()
                .key("k", Type.INT)
                .column("split", Type.STRING)
                .column("whole", Type.STRING)
                .pin("split", Encoding.PATTERN)
                .pin("whole", Encoding.PLAIN)
                .build();
        try (RowLoad load = db.load("p", schema)) {
            for (int k = 0; k < ROWS; k++) {
                String value = value();
                load.put(Row.of(k, value, value));
            }
            load.commit();
        }
        db.compact();
    }

    private String value() {
        String place = PLACES.get(random.nextInt(PLACES.size()));
        return switch (random.nextInt(10)) {
            case 0 -> null;
            case 1 -> "_%".repeat(random.nextInt(3)) + place;
            case 2, 3, 4 -> "%02d-%03d-%04d".formatted(random.nextInt(9), random.nextInt(30), random.nextInt(9999));
            default -> "\u00e0 %dkm, %s, lot %d".formatted(random.nextInt(12), place, random.nextInt(900));
        };
    }

    @Test
    void likeKeepsTheSameRows() {
        int found = 0;
        for (int round = 0; round < 200; round++) {
            StringBuilder pattern = new StringBuilder(random.nextInt(5) == 0 ? "" : "%");
            String value = String.valueOf(value());
            for (int at = pattern.isEmpty() ? 0 : random.nextInt(value.length()); at < value.length(); at++) {
                int choice = random.nextInt(14);
                pattern.append(choice == 0 ? '_' : choice == 1 ? '%' : value.charAt(at));
                at += choice == 1 ? random.nextInt(9) : 0;
            }
            String sql = "SELECT count(*), sum(k) FROM p WHERE %s " + (round % 5 == 0 ? "NOT " : "") + "LIKE ?";
            List<Row> expected = rows(sql.formatted("whole || ''"), pattern.toString());
            assertThat(rows(sql.formatted("split"), pattern.toString()))
                    .as("%s", pattern)
                    .isEqualTo(expected);
            found += expected.getFirst().get(1) == null ? 0 : 1;
        }
        assertThat(found).isGreaterThan(66);
    }

    @Test
    void excerptsMakeTheSameGroups() {
        for (int n = -1; n < 12; n++) {
            for (String key : List.of(
                    "left(#, ?)",
                    "substr(#, ?, 2)",
                    "substr(#, 4, ?)",
                    "substr(#, ?)",
                    "split_part(#, '-', ?)",
                    "split_part(#, ', ', ?)",
                    "split_part(#, 'm', ?)")) {
                String sql =
                        "SELECT " + key + " AS part, count(*), sum(k) FROM p WHERE k % 7 > 0 GROUP BY 1 ORDER BY 1";
                assertThat(rows(sql.replace("#", "split"), n))
                        .as("%s for %d", key, n)
                        .isEqualTo(rows(sql.replace("#", "whole"), n));
            }
        }
    }
}
