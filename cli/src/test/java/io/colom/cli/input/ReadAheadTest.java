package io.colom.cli.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadAheadTest {
    private static final List<Cell> QUARTER_BATCH = List.of(Cell.bare("x".repeat(ReadAhead.BATCH_SIZE / 4)));

    private final AtomicInteger read = new AtomicInteger();

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 4, 5, 8, 101})
    void allRowsComeInOrderAndThenTheEnd(int count) {
        try (ReadAhead rows =
                new ReadAhead(() -> read.get() == count ? null : new InputRow(read.incrementAndGet(), QUARTER_BATCH))) {
            takeInOrder(rows, count);

            assertThat(rows.next()).isNull();
            assertThat(rows.next()).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 4, 5, 8, 101})
    void failureComesAfterTheRowsBeforeIt(int count) {
        InputException failure = new InputException("damaged");
        try (ReadAhead rows = new ReadAhead(() -> {
            if (read.get() == count) {
                throw failure;
            }
            return new InputRow(read.incrementAndGet(), QUARTER_BATCH);
        })) {
            takeInOrder(rows, count);

            assertThatThrownBy(rows::next).isSameAs(failure);
        }
    }

    @Test
    void nothingIsReadBesideAHugeRow() {
        List<Cell> huge = List.of(Cell.bare("x".repeat(2 * ReadAhead.BATCH_SIZE)));
        try (ReadAhead rows = new ReadAhead(() -> new InputRow(read.incrementAndGet(), huge))) {
            takeInOrder(rows, 3);
        }

        assertThat(read).hasValue(3);
    }

    private static void takeInOrder(ReadAhead rows, int count) {
        for (int line = 1; line <= count; line++) {
            assertThat(rows.next().line()).isEqualTo(line);
        }
    }
}
