package io.colom.bench.tables;

import io.colom.bench.BenchmarkException;
import io.colom.table.Row;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Times gets of whole rows by random keys, in batches, and compares every value of every row afterwards. */
final class Gets {
    private static final int BATCH = 100;

    interface Engine {
        @Nullable
        Row get(long order, int line);
    }

    private final List<Row> wanted;
    private final long[] orders;
    private final int[] lines;
    private final @Nullable Row[] found = new Row[BATCH];
    private int start;

    Gets(Dataset data) throws IOException {
        wanted = LineItems.readAll(data.path(Dataset.WANTED_ROWS));
        orders = wanted.stream()
                .mapToLong(row -> (Long) Objects.requireNonNull(row.get(LineItems.ORDER_KEY)))
                .toArray();
        lines = wanted.stream()
                .mapToInt(row -> (Integer) Objects.requireNonNull(row.get(LineItems.LINE_NUMBER)))
                .toArray();
    }

    double nanosEach(Timer timer, Engine engine) {
        return timer.medianNanos(() -> getBatch(engine), this::checkAndMoveOn) / BATCH;
    }

    private @Nullable Row[] getBatch(Engine engine) {
        for (int i = 0; i < BATCH; i++) {
            found[i] = engine.get(orders[start + i], lines[start + i]);
        }
        return found;
    }

    private void checkAndMoveOn(@Nullable Row[] rows) {
        for (int i = 0; i < BATCH; i++) {
            if (!wanted.get(start + i).equals(rows[i])) {
                throw new BenchmarkException("a get gave " + rows[i] + " instead of " + wanted.get(start + i));
            }
        }
        start = start + 2 * BATCH <= wanted.size() ? start + BATCH : 0;
    }
}
