package io.colom.query.exec.window;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.logical.Aggregate;
import io.colom.query.value.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A primitive aggregate of some neighbouring rows. Those of two stretches that meet combine into that of both. */
final class Partial {
    /** The rows that count. With none, no other field means anything. */
    long count;

    /** An exact sum, or the least or greatest number, in 128 bits. */
    long high;

    long low;

    /** A sum of doubles, or a comoment and the means of its operands. */
    double total;

    double meanX;
    double meanY;

    /** The row that MIN, MAX, FIRST or LAST has chosen, and its string if it was chosen by one. */
    long position;

    byte @Nullable [] text;

    /** Makes this the aggregate of one row, whose first and last operand are given. */
    void set(Aggregate.Primitive primitive, Vector first, Vector last, int row, long at) {
        position = at;
        boolean counts = switch (primitive) {
            case NULLS -> first.isNull(row);
            case FIRST, LAST -> last.isTrue(row);
            default -> !first.isNull(row) && !last.isNull(row);
        };
        count = counts ? 1 : 0;
        low = last.words[row];
        high = low >> 63;
        if (last.isBig(row)) {
            low = last.unscaled(row).longValue();
            high = last.unscaled(row).shiftRight(Long.SIZE).longValue();
        }
        text = last.type.isString() && primitive != Aggregate.Primitive.NULLS ? last.bytes(row) : null;
        meanX = Doubles.fromWord(first.words[row]);
        meanY = Doubles.fromWord(last.words[row]);
        total = primitive == Aggregate.Primitive.SUM ? meanX : 0;
    }

    void copy(Partial other) {
        count = other.count;
        high = other.high;
        low = other.low;
        total = other.total;
        meanX = other.meanX;
        meanY = other.meanY;
        position = other.position;
        text = other.text;
    }

    /** Adds the rows that follow this one's. */
    void append(Aggregate.Primitive primitive, Partial later) {
        if (count == 0 || later.count == 0) {
            copy(count == 0 ? later : this);
            return;
        }
        long both = count + later.count;
        switch (primitive) {
            case SUM -> {
                long sum = low + later.low;
                high = Math.addExact(Math.addExact(high, later.high), Long.compareUnsigned(sum, low) < 0 ? 1 : 0);
                low = sum;
                total += later.total;
            }
            case COMOMENT -> {
                double share = (double) later.count / (double) both;
                total += later.total + (later.meanX - meanX) * (later.meanY - meanY) * share * (double) count;
                meanX += (later.meanX - meanX) * share;
                meanY += (later.meanY - meanY) * share;
            }
            case MIN -> copy(later.compareTo(this) < 0 ? later : this);
            case MAX -> copy(later.compareTo(this) > 0 ? later : this);
            case LAST -> copy(later);
            default -> {}
        }
        count = both;
    }

    private int compareTo(Partial other) {
        if (text != null) {
            return Arrays.compareUnsigned(text, other.text);
        }
        return high != other.high ? Long.compare(high, other.high) : Long.compareUnsigned(low, other.low);
    }
}
