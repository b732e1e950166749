package io.colom.bench.tables;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Q6 and Q1 written by hand, in whole numbers, over {@linkplain PackedRow packed rows}. For one thread. */
final class Totals {
    private static final int Q6_FIRST_DAY = (int) LocalDate.of(1994, 1, 1).toEpochDay();
    private static final int Q6_LAST_DAY = (int) LocalDate.of(1994, 12, 31).toEpochDay();
    private static final int Q1_LAST_DAY = (int) LocalDate.of(1998, 9, 2).toEpochDay();
    private static final int LETTERS = 26;

    private static final int COUNT = 0;
    private static final int QUANTITY = 1;
    private static final int PRICE = 2;
    private static final int DISCOUNTED = 3;
    private static final int CHARGE = 4;
    private static final int DISCOUNT = 5;
    private static final int SUMS = 6;

    private final long[] groups = new long[LETTERS * LETTERS * SUMS];
    private long revenue;

    void addToQ6(byte[] row) {
        int day = PackedRow.shipDate(row);
        int discount = row[PackedRow.DISCOUNT];
        if (day >= Q6_FIRST_DAY
                && day <= Q6_LAST_DAY
                && discount >= 5
                && discount <= 7
                && row[PackedRow.QUANTITY] < 24) {
            revenue += (long) PackedRow.priceCents(row) * discount;
        }
    }

    void addToQ1(byte[] row) {
        if (PackedRow.shipDate(row) <= Q1_LAST_DAY) {
            int at = ((row[PackedRow.RETURN_FLAG] - 'A') * LETTERS + row[PackedRow.STATUS] - 'A') * SUMS;
            long price = PackedRow.priceCents(row);
            long discounted = price * (100 - row[PackedRow.DISCOUNT]);
            groups[at + COUNT]++;
            groups[at + QUANTITY] += row[PackedRow.QUANTITY];
            groups[at + PRICE] += price;
            groups[at + DISCOUNTED] += discounted;
            groups[at + CHARGE] += discounted * (100 + row[PackedRow.TAX]);
            groups[at + DISCOUNT] += row[PackedRow.DISCOUNT];
        }
    }

    void addAll(Totals other) {
        revenue += other.revenue;
        for (int i = 0; i < groups.length; i++) {
            groups[i] += other.groups[i];
        }
    }

    List<List<?>> answer(TpchQuery query) {
        if (query == TpchQuery.Q6) {
            return List.of(List.of(BigDecimal.valueOf(revenue, 4)));
        }
        List<List<?>> rows = new ArrayList<>();
        for (int group = 0; group < LETTERS * LETTERS; group++) {
            int at = group * SUMS;
            long count = groups[at + COUNT];
            if (count > 0) {
                rows.add(List.of(
                        Character.toString('A' + group / LETTERS),
                        Character.toString('A' + group % LETTERS),
                        groups[at + QUANTITY],
                        BigDecimal.valueOf(groups[at + PRICE], 2),
                        BigDecimal.valueOf(groups[at + DISCOUNTED], 4),
                        BigDecimal.valueOf(groups[at + CHARGE], 6),
                        groups[at + QUANTITY] / (double) count,
                        groups[at + PRICE] / (100.0 * count),
                        groups[at + DISCOUNT] / (100.0 * count),
                        count));
            }
        }
        return rows;
    }
}
