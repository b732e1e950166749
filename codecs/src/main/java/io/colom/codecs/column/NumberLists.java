package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Lists of {@link Decimals}, as one integer column, in which counting and repetition show.
 *
 * <pre>
 * string  opening
 * string  separator
 * string  closing
 * varint  n
 * column  ends       where each list ends among the numbers
 * column  numbers    n of them; a list has 1 to 4,096
 *
 * {"[7, 8]", "[9]"} is "[", ", ", "]", ends {2, 3}, numbers {7, 8, 9}
 * </pre>
 */
public final class NumberLists extends Strings {
    private static final int MAX_LIST = Selection.MAX_ROWS;
    private static final int MAX_NUMBERS = 1 << 18;
    private static final int MAX_SEPARATOR_BYTES = 4;

    private final Shape shape;
    private final IntColumn ends;
    private final IntColumn numbers;

    /** The text around the numbers, which has no digit. */
    @SuppressWarnings("ArrayRecordComponent") // Shapes are never compared, and never change.
    public record Shape(byte[] opening, byte[] separator, byte[] closing) {
        /** Gives the shape of a string that is a list of three numbers or more, and otherwise null. */
        public static @Nullable Shape of(byte[] array, int from, int to) {
            int first = from < to && !isDigit(array[from]) ? Tokenizer.DIGITS.tokenEnd(array, from, to) : from;
            int gap = Tokenizer.DIGITS.tokenEnd(array, first, to);
            int second = Tokenizer.DIGITS.tokenEnd(array, gap, to);
            int last = to;
            while (last > second && !isDigit(array[last - 1])) {
                last--;
            }
            if (second == to || second - gap > MAX_SEPARATOR_BYTES) {
                return null;
            }
            Shape shape = new Shape(
                    Arrays.copyOfRange(array, from, first),
                    Arrays.copyOfRange(array, gap, second),
                    Arrays.copyOfRange(array, last, to));
            return shape.parse(array, from, to, _ -> {}) >= 3 ? shape : null;
        }

        /** Hands over the numbers of a string, and returns how many they were; or zero if it has another shape. */
        public int parse(byte[] array, int from, int to, LongConsumer numbers) {
            int end = to - closing.length;
            if (end - from <= opening.length || !holds(array, from, end, opening) || !holds(array, end, to, closing)) {
                return 0;
            }
            for (int at = from + opening.length, count = 1; count <= MAX_LIST; count++) {
                int gap = Tokenizer.DIGITS.tokenEnd(array, at, end);
                long number = Decimals.parse(array, at, gap);
                if (number == Decimals.NONE || (gap < end && !holds(array, gap, end, separator))) {
                    return 0;
                }
                numbers.accept(number);
                if (gap == end) {
                    return count;
                }
                at = gap + separator.length;
            }
            return 0;
        }

        private static boolean holds(byte[] array, int at, int to, byte[] text) {
            return text.length <= to - at && Arrays.equals(array, at, at + text.length, text, 0, text.length);
        }

        private static boolean isDigit(byte b) {
            return Tokenizer.DIGITS.inFirstClass(b);
        }
    }

    NumberLists(ByteScanner in, int size) {
        super(size);
        shape = new Shape(in.getString(), in.getString(), in.getString());
        if (shape.separator.length > MAX_SEPARATOR_BYTES) {
            throw new MalformedDataException("the separator of a list is too long");
        }
        int count = in.getCount(MAX_NUMBERS);
        ends = IntColumn.readPositions(in, size);
        numbers = IntColumn.read(in, count);
    }

    /** Plans strings that all have this shape; null if they hold too many numbers. */
    public static @Nullable EncodingPlan tryPlan(StringList values, Shape shape, PartChooser ints) {
        LongStream.Builder all = LongStream.builder();
        long[] ends = new long[values.size()];
        for (int row = 0, count = 0; row < ends.length; row++) {
            count += shape.parse(values.array(), values.start(row), values.end(row), all);
            ends[row] = count;
        }
        long[] numbers = all.build().toArray();
        if (numbers.length > MAX_NUMBERS) {
            return null;
        }
        ByteSink head = new ByteSink().putByte(NUMBER_LISTS).putString(shape.opening);
        head.putString(shape.separator).putString(shape.closing).putVarint(numbers.length);
        return EncodingPlan.of(
                EncodingPlan.of(head), ints.positions(ends, ends.length), ints.integers(numbers, numbers.length));
    }

    @Override
    void appendTo(int index, ByteSink out) {
        long start = start(index);
        int count = count(start, ends.get(index));
        append((int) start, count, new long[count], out);
    }

    @Override
    void gather(Selection selection, StringList out) {
        int[] rows = selection.rows();
        long end = 0;
        for (int i = 0; i < selection.count(); i++) {
            long start = start(rows[i]);
            if (start < end) {
                throw new MalformedDataException("lists of numbers overlap");
            }
            end = ends.get(rows[i]);
            append((int) start, count(start, end), selection.scratch().values(), out.data());
            out.endString();
        }
    }

    /** Filters by a range. For an equality, only lists with the right length and last number are rebuilt as text. */
    @Override
    void keepBetween(byte[] low, byte @Nullable [] high, Selection selection) {
        if (high != null && isOneString(low, high)) {
            long[] last = {0};
            int count = shape.parse(low, 0, low.length, number -> last[0] = number);
            long[] all = selection.scratch().values();
            ends.decodeAll(all, selection.scratch());
            for (int row = 0; row < size; row++) {
                long start = row == 0 ? 0 : all[row - 1];
                if (count(start, all[row]) != count || numbers.get((int) all[row] - 1) != last[0]) {
                    selection.remove(row);
                }
            }
        }
        super.keepBetween(low, high, selection);
    }

    private long start(int index) {
        return index == 0 ? 0 : ends.get(index - 1);
    }

    private int count(long start, long end) {
        if (start < 0 || end <= start || end > numbers.size || end - start > MAX_LIST) {
            throw new MalformedDataException("a list lies outside its numbers");
        }
        return (int) (end - start);
    }

    private void append(int start, int count, long[] buffer, ByteSink out) {
        numbers.decode(start, count, buffer);
        for (int i = 0; i < count; i++) {
            byte[] before = i == 0 ? shape.opening : shape.separator;
            Decimals.append(buffer[i], out.put(before, 0, before.length));
        }
        out.put(shape.closing, 0, shape.closing.length);
    }

    @Override
    public String toString() {
        return "number lists";
    }
}
