package io.colom.bench.tables;

import com.google.common.collect.Maps;
import io.trino.tpch.LineItem;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Works out the answer to every query by hand, from {@linkplain PackedRow packed rows} in key order. */
final class Reckoning {
    private static final int SELECTED_PART = 77;
    private static final int WINDOWS_YEAR = 1995;
    private static final int TOP = 10;
    private static final Pattern SPECIAL_REQUESTS = Pattern.compile("special.*requests");

    private final Totals totals = new Totals();
    private final List<LineItem> selected = new ArrayList<>();
    private final Map<LocalDate, LongSummaryStatistics> months = new TreeMap<>();
    private final List<LineItem> dearest = new ArrayList<>();
    private long specialRequests;

    void add(byte[] row) {
        totals.addToQ6(row);
        totals.addToQ1(row);
        LineItem item = PackedRow.unpack(row);
        if (item.partKey() == SELECTED_PART) {
            selected.add(item);
        }
        LocalDate shipped = LocalDate.ofEpochDay(item.shipDate());
        if (shipped.getYear() == WINDOWS_YEAR) {
            months.computeIfAbsent(shipped.withDayOfMonth(1), _ -> new LongSummaryStatistics())
                    .accept(item.quantity());
        }
        if (dearest.size() < TOP
                || item.extendedPriceInCents() > dearest.getLast().extendedPriceInCents()) {
            dearest.add(item);
            dearest.sort(
                    Comparator.comparingLong(LineItem::extendedPriceInCents).reversed());
            dearest.subList(Math.min(TOP, dearest.size()), dearest.size()).clear();
        }
        specialRequests += SPECIAL_REQUESTS.matcher(item.comment()).find() ? 1 : 0;
    }

    Answers answers() {
        return new Answers(Maps.toMap(List.of(TpchQuery.values()), query -> query.spell(answer(query))));
    }

    private List<? extends List<?>> answer(TpchQuery query) {
        return switch (query) {
            case Q6, Q1 -> totals.answer(query);
            case SELECTIVE -> keysAndPrices(selected);
            case WINDOWS ->
                months.entrySet().stream()
                        .map(month -> List.of(
                                month.getKey(),
                                month.getValue().getCount(),
                                month.getValue().getSum()))
                        .toList();
            case TOP_N -> keysAndPrices(dearest);
            case STRINGS -> List.of(List.of(specialRequests));
        };
    }

    private static List<? extends List<?>> keysAndPrices(List<LineItem> items) {
        return items.stream()
                .map(item ->
                        List.of(item.orderKey(), item.lineNumber(), BigDecimal.valueOf(item.extendedPriceInCents(), 2)))
                .toList();
    }
}
