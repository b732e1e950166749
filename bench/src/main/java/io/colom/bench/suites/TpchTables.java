package io.colom.bench.suites;

import com.google.common.collect.Iterables;
import com.google.common.io.Resources;
import io.colom.bench.TpchText;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.trino.tpch.CustomerGenerator;
import io.trino.tpch.Distributions;
import io.trino.tpch.LineItemGenerator;
import io.trino.tpch.NationGenerator;
import io.trino.tpch.OrderGenerator;
import io.trino.tpch.PartGenerator;
import io.trino.tpch.PartSupplier;
import io.trino.tpch.PartSupplierGenerator;
import io.trino.tpch.RegionGenerator;
import io.trino.tpch.SupplierGenerator;
import io.trino.tpch.TextPool;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** TPC-H's tables and queries, from Trino's generator, with the keys and the decimals of the specification. */
final class TpchTables {
    static final String LOOKUP = """
            SELECT o_orderkey, o_orderdate, c_name, l_linenumber, l_quantity, l_extendedprice
            FROM orders JOIN customer ON c_custkey = o_custkey JOIN lineitem ON l_orderkey = o_orderkey
            WHERE o_orderkey = ?
            ORDER BY l_linenumber""";

    private static final int QUERIES = 22;
    private static final int SUPPLIERS_PER_PART = 4;

    private static final Set<String> KEYS = Set.of(
            "c_custkey",
            "o_orderkey",
            "l_orderkey",
            "l_linenumber",
            "p_partkey",
            "ps_partkey",
            "ps_suppkey",
            "s_suppkey",
            "n_nationkey",
            "r_regionkey");

    private TpchTables() {}

    static List<Suite.Contents> all(double scale) {
        Distributions words = Distributions.getDefaultDistributions();
        TextPool pool = TpchText.at(scale);
        Supplier<TextPool> text = () -> pool;
        return List.of(
                contents(TpchTable.CUSTOMER, new CustomerGenerator(scale, 1, 1, words, text)),
                contents(TpchTable.ORDERS, new OrderGenerator(scale, 1, 1, words, text)),
                contents(TpchTable.LINE_ITEM, new LineItemGenerator(scale, 1, 1, words, text)),
                contents(TpchTable.PART, new PartGenerator(scale, 1, 1, words, text)),
                contents(TpchTable.PART_SUPPLIER, withoutRepeats(new PartSupplierGenerator(scale, 1, 1, text))),
                contents(TpchTable.SUPPLIER, new SupplierGenerator(scale, 1, 1, words, text)),
                contents(TpchTable.NATION, new NationGenerator(words, text)),
                contents(TpchTable.REGION, new RegionGenerator(words, text)));
    }

    /** At very small scales the generator can give a part one supplier twice, which would break the table's key. */
    private static Iterable<PartSupplier> withoutRepeats(Iterable<PartSupplier> offers) {
        return Iterables.concat(Iterables.transform(Iterables.partition(offers, SUPPLIERS_PER_PART), ofPart -> {
            Map<Long, PartSupplier> bySupplier = new TreeMap<>();
            ofPart.forEach(offer -> bySupplier.putIfAbsent(offer.supplierKey(), offer));
            return bySupplier.values();
        }));
    }

    private static <E extends TpchEntity> Suite.Contents contents(TpchTable<E> table, Iterable<E> entities) {
        Schema.Builder schema = Schema.builder();
        List<Function<E, Object>> readers = new ArrayList<>();
        for (TpchColumn<E> column : table.getColumns()) {
            Type type = switch (column.getType().getBase()) {
                case IDENTIFIER -> Type.LONG;
                case INTEGER -> Type.INT;
                case DATE -> Type.DATE;
                case DOUBLE -> Type.decimal(15, 2);
                case VARCHAR -> Type.STRING;
            };
            schema = KEYS.contains(column.getColumnName())
                    ? schema.key(column.getColumnName(), type)
                    : schema.column(column.getColumnName(), type);
            readers.add(
                    switch (column.getType().getBase()) {
                        case IDENTIFIER -> column::getIdentifier;
                        case INTEGER -> column::getInteger;
                        case DATE -> row -> LocalDate.ofEpochDay(column.getDate(row));
                        case DOUBLE -> row -> BigDecimal.valueOf(Math.round(100 * column.getDouble(row)), 2);
                        case VARCHAR -> column::getString;
                    });
        }
        return new Suite.Contents(
                table.getTableName(),
                schema.build(),
                Iterables.transform(
                        entities,
                        entity -> Row.of(readers.stream()
                                .map(reader -> reader.apply(entity))
                                .toArray())));
    }

    /** The generator's texts. The view of Q15 becomes a WITH, as the specification allows. */
    static Map<String, String> queries() throws IOException {
        Map<String, String> queries = new LinkedHashMap<>();
        for (int number = 1; number <= QUERIES; number++) {
            String text = Resources.toString(
                    Resources.getResource(TpchTable.class, "queries/q" + number + ".sql"), StandardCharsets.UTF_8);
            queries.put(
                    "Q" + number,
                    text.replaceFirst("(?s)CREATE OR REPLACE VIEW revenue AS(.*?);", "WITH revenue AS ($1)"));
        }
        return queries;
    }
}
