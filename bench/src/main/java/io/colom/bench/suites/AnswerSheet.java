package io.colom.bench.suites;

import io.colom.bench.BenchmarkException;
import io.colom.bench.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The answers that one engine has given, kept in files for the others to be held to. */
record AnswerSheet(Path folder) {
    /** Doubles differ in their last digits with the order of adding. */
    private static final double TOLERANCE = 1e-9;

    /** An answer as text. */
    record Answer(List<List<String>> rows) {}

    /** Fails unless some rows are the known answer. If none is known yet, they become it. */
    void check(String query, List<List<?>> rows) throws IOException {
        Path file = Files.createDirectories(folder).resolve(query.replaceAll("\\W", "-") + ".json");
        if (!Files.exists(file)) {
            Json.write(
                    file,
                    new Answer(rows.stream()
                            .map(row -> row.stream().map(String::valueOf).toList())
                            .toList()));
        }
        List<List<String>> known = Json.read(file, Answer.class).rows;
        if (rows.size() != known.size()) {
            throw new BenchmarkException(query + " gave " + rows.size() + " rows instead of " + known.size());
        }
        for (int i = 0; i < rows.size(); i++) {
            List<?> row = rows.get(i);
            List<String> expected = known.get(i);
            if (row.size() != expected.size()
                    || !IntStream.range(0, row.size())
                            .allMatch(column -> isSame(row.get(column), expected.get(column)))) {
                throw new BenchmarkException(query + " gave " + row + " instead of " + expected + " in row " + i);
            }
        }
    }

    private static boolean isSame(@Nullable Object value, String expected) {
        if (value instanceof Number number && !expected.equals("null")) {
            return number instanceof Double real
                    ? Math.abs(real - Double.parseDouble(expected)) <= TOLERANCE * Math.abs(real)
                    : new BigDecimal(number.toString()).compareTo(new BigDecimal(expected)) == 0;
        }
        return String.valueOf(value).equals(expected);
    }
}
