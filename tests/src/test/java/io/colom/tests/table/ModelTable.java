package io.colom.tests.table;

import io.colom.table.Encoding;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.store.Results;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A table as plain maps, which sorts by comparing values and knows nothing of their bytes. */
final class ModelTable {
    private static final Map<Type, List<Object>> VALUES = new LinkedHashMap<>();

    static {
        VALUES.put(Type.BOOLEAN, List.of(false, true));
        VALUES.put(Type.INT, List.of(Integer.MIN_VALUE, -256, -1, 0, 1, 255, Integer.MAX_VALUE));
        VALUES.put(Type.LONG, List.of(Long.MIN_VALUE, -1L, 0L, 255L, 256L, 1L << 40, Long.MAX_VALUE));
        VALUES.put(
                Type.decimal(18, 3),
                List.of(
                        new BigDecimal("-999999999999999.999"),
                        new BigDecimal("0.000"),
                        new BigDecimal("0.001"),
                        new BigDecimal("10.000")));
        VALUES.put(Type.STRING, List.of("", "\0", "\0\0", "a", "a\0", "ab", "\uFFFF", "\uD83D\uDE00", "z".repeat(300)));
        VALUES.put(
                Type.BYTES, List.of(new byte[0], new byte[1], new byte[] {0, -1}, new byte[] {-1}, new byte[] {-1, 0}));
        VALUES.put(Type.DATE, List.of(LocalDate.of(-1, 1, 1), LocalDate.EPOCH, LocalDate.of(2024, 2, 29)));
        VALUES.put(
                Type.TIMESTAMP,
                List.of(
                        Instant.EPOCH.minusNanos(1000),
                        Instant.EPOCH,
                        Instant.ofEpochSecond(20),
                        Instant.ofEpochSecond(50, 1000),
                        Instant.ofEpochSecond(1L << 40)));
        VALUES.put(
                Type.TIMESTAMP_NANOS,
                List.of(
                        Instant.EPOCH.minusNanos(1),
                        Instant.ofEpochSecond(30, 1),
                        Instant.EPOCH.plusNanos(Long.MAX_VALUE)));
        VALUES.put(Type.DOUBLE, List.of(-0.0, 0.0, Double.NaN, Double.NEGATIVE_INFINITY, 0.1));
    }

    private static final List<Type> TYPES = List.copyOf(VALUES.keySet());

    final List<String> names = new ArrayList<>();
    final List<String> key = new ArrayList<>();
    private final Map<String, Type> types = new HashMap<>();
    private final TreeMap<List<Object>, Map<String, Object>> rows = new TreeMap<>(ModelTable::compareLeading);

    /** What each column is known by through renaming. */
    private final Map<String, Object> identities = new HashMap<>();

    /** The identities of the columns that are pinned to a shared dictionary, which small tables would seldom get. */
    private final Set<Object> pinned = new HashSet<>();

    private Object retained;
    private Duration retention;

    /** Three key columns, anywhere and in any order, among up to a dozen others. */
    ModelTable(Random random) {
        for (int i = random.nextInt(13) + 2; i >= 0; i--) {
            addColumn("c" + i, i < 3 ? TYPES.get(random.nextInt(TYPES.size() - 1)) : anyType(random));
        }
        names.stream()
                .filter(name -> List.of(Type.STRING, Type.BYTES).contains(types.get(name)))
                .limit(2)
                .forEach(name -> pinned.add(identities.get(name)));
        key.addAll(List.of("c0", "c1", "c2"));
        Collections.shuffle(names, random);
    }

    ModelTable(ModelTable original) {
        names.addAll(original.names);
        key.addAll(original.key);
        types.putAll(original.types);
        identities.putAll(original.identities);
        pinned.addAll(original.pinned);
        original.rows.forEach((rowKey, row) -> rows.put(rowKey, new HashMap<>(row)));
    }

    static Type anyType(Random random) {
        return TYPES.get(random.nextInt(TYPES.size()));
    }

    Schema schema() {
        Schema.Builder builder = Schema.builder().keyOrder(key.toArray(String[]::new));
        for (String name : names) {
            builder = key.contains(name) ? builder.key(name, types.get(name)) : builder.column(name, types.get(name));
            if (pinned.contains(identities.get(name))) {
                builder.pin(name, Encoding.MOP);
            }
        }
        return builder.build();
    }

    Row randomRow(Random random) {
        return Row.of(names.stream()
                .map(name -> key.contains(name) || random.nextInt(4) > 0 ? randomValue(name, random) : null)
                .toArray());
    }

    Object[] randomKey(Random random, int columns) {
        return key.stream()
                .limit(columns)
                .map(name -> randomValue(name, random))
                .toArray();
    }

    List<Object> keyOf(Row row) {
        return key.stream().map(name -> row.get(names.indexOf(name))).toList();
    }

    void put(Row row) {
        Map<String, Object> values = new HashMap<>();
        names.forEach(name -> values.put(name, row.get(names.indexOf(name))));
        rows.put(keyOf(row), values);
    }

    Object[] likelyKey(Random random) {
        return rows.isEmpty() || random.nextInt(4) == 0
                ? randomKey(random, key.size())
                : List.copyOf(rows.keySet())
                        .get(random.nextInt(Math.min(rows.size(), 6)))
                        .toArray();
    }

    Map<String, Object> randomUpdate(Random random) {
        Map<String, Object> values = new TreeMap<>();
        names.stream()
                .filter(name -> !key.contains(name) && random.nextInt(3) == 0)
                .forEach(name -> values.put(name, random.nextInt(4) > 0 ? randomValue(name, random) : null));
        return values;
    }

    void update(Object[] rowKey, Map<String, Object> values) {
        Map<String, Object> row = rows.computeIfAbsent(List.of(rowKey), _ -> new HashMap<>());
        IntStream.range(0, rowKey.length).forEach(rank -> row.put(key.get(rank), rowKey[rank]));
        row.putAll(values);
    }

    List<String> timeColumns() {
        return names.stream()
                .filter(name -> types.get(name).name().startsWith("TIMESTAMP"))
                .toList();
    }

    void setRetention(String column, Duration duration) {
        retained = column == null ? null : identities.get(column);
        retention = duration;
    }

    String retentionColumn() {
        return nameOf(retained);
    }

    boolean agesByValue() {
        return retained != null && !key.contains(retentionColumn());
    }

    private String nameOf(Object identity) {
        return names.stream()
                .filter(name -> identities.get(name) == identity)
                .findFirst()
                .orElse(null);
    }

    /** True if any row was past the retention of {@code present}. */
    boolean expire(ModelTable present, Instant now) {
        String column = nameOf(present.retained);
        return column != null
                && rows.values()
                        .removeIf(row -> row.get(column) instanceof Instant time
                                && !time.plus(present.retention).isAfter(now));
    }

    void deleteRange(RowRange range) {
        rows.keySet().removeIf(rowKey -> holds(range, rowKey));
    }

    List<Row> rows(RowRange range) {
        return rows.entrySet().stream()
                .filter(row -> holds(range, row.getKey()))
                .map(row -> Row.of(names.stream().map(row.getValue()::get).toArray()))
                .toList();
    }

    void addColumn(String name, Type type) {
        names.add(name);
        types.put(name, type);
        identities.put(name, new Object());
    }

    void dropColumn(String name) {
        names.remove(name);
        rows.values().forEach(row -> row.remove(name));
    }

    void renameColumn(String name, String newName) {
        Collections.replaceAll(names, name, newName);
        Collections.replaceAll(key, name, newName);
        types.put(newName, types.get(name));
        identities.put(newName, identities.remove(name));
        rows.values().forEach(row -> row.put(newName, row.remove(name)));
    }

    Object randomValue(String name, Random random) {
        List<Object> choices = VALUES.get(types.get(name));
        return choices.get(random.nextInt(choices.size()));
    }

    private static boolean holds(RowRange range, List<Object> rowKey) {
        int toStart = compareLeading(rowKey, Results.values(range.start()));
        int toEnd = compareLeading(rowKey, Results.values(range.end()));
        return (range.includesStart() ? toStart >= 0 : toStart > 0) && (range.includesEnd() ? toEnd <= 0 : toEnd < 0);
    }

    /** Compares as many values as both have. */
    @SuppressWarnings("unchecked")
    static int compareLeading(List<Object> a, List<Object> b) {
        int order = 0;
        for (int i = 0; order == 0 && i < Math.min(a.size(), b.size()); i++) {
            order = switch (a.get(i)) {
                case byte[] bytes -> Arrays.compareUnsigned(bytes, (byte[]) b.get(i));
                case String text ->
                    Arrays.compare(
                            text.codePoints().toArray(),
                            ((String) b.get(i)).codePoints().toArray());
                default -> ((Comparable<Object>) a.get(i)).compareTo(b.get(i));
            };
        }
        return order;
    }
}
