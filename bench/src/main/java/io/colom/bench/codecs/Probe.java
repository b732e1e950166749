package io.colom.bench.codecs;

import io.colom.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What a column's filters look for: one of its values, and the range from its lower quartile up to its upper.
 *
 * @param equalRows how many rows hold the value
 */
record Probe(Object value, Object low, Object high, long equalRows, long rangeRows) {
    /** Empty for a column of nulls. */
    static Optional<Probe> of(SampleRows table, Column column) {
        Comparator<Object> order = SampleBatch.Form.of(column.type()) == SampleBatch.Form.STRINGS
                ? Comparator.comparing(SampleBatch::bytesOf, Arrays::compareUnsigned)
                : Comparator.comparingLong(value -> SampleBatch.wordOf(value, column.type()));
        int position = table.schema().indexOf(column.name());
        List<Object> sorted = new ArrayList<>();
        table.rows().forEach(row -> Optional.ofNullable(row.get(position)).ifPresent(sorted::add));
        if (sorted.isEmpty()) {
            return Optional.empty();
        }
        sorted.sort(order);
        Object value = sorted.get(sorted.size() / 2);
        Object low = sorted.get(sorted.size() / 4);
        Object high = sorted.get(sorted.size() * 3 / 4);
        return Optional.of(new Probe(
                value,
                low,
                high,
                sorted.stream()
                        .filter(other -> order.compare(other, value) == 0)
                        .count(),
                sorted.stream()
                        .filter(other -> order.compare(other, low) >= 0 && order.compare(other, high) < 0)
                        .count()));
    }
}
