package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.RowClasses;
import io.colom.codecs.kernel.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Strings of digits, as the numbers that they spell.
 *
 * <pre>
 * u8          alphabet  see {@link Alphabet}
 * u8          width     of every string; or zero for {@link Decimals}, which are one chunk
 * column ...  chunks    each holds as many digits as fit 57 bits; the first has those that remain
 *
 * {"00ff", "0100"} is alphabet 1, width 4, one chunk {255, 256}
 * </pre>
 */
public final class Numerals extends SplitStrings {
    public static final int MAX_WIDTH = 255;

    private final Alphabet alphabet;
    private final int width;
    private final IntColumn[] chunks;

    Numerals(ByteScanner in, int size) {
        super(size);
        alphabet = Alphabet.ALL.get(in.getCount(Alphabet.ALL.size() - 1));
        width = in.getUnsignedByte();
        chunks = new IntColumn[Math.max(1, Math.ceilDiv(width, alphabet.chunkDigits))];
        Arrays.setAll(chunks, _ -> IntColumn.read(in, size));
    }

    /** Plans strings that are all of one width and in an alphabet, or else all decimals. */
    public static EncodingPlan plan(StringList values, PartChooser ints) {
        int size = values.size();
        int width = values.commonLength();
        byte[] array = values.array();
        if (width == 0 || (width > Alphabet.DECIMAL.chunkDigits && allDecimal(values))) {
            long[] numbers = new long[size];
            Arrays.setAll(numbers, row -> Decimals.parse(array, values.start(row), values.end(row)));
            return EncodingPlan.of(head(0, 0), ints.integers(numbers, size));
        }
        int number = Alphabet.smallestFor(array, 0, values.totalBytes());
        Alphabet alphabet = Alphabet.ALL.get(number);
        List<EncodingPlan> parts = new ArrayList<>(List.of(head(number, width)));
        for (int at = 0; at < width; ) {
            int digits = digitsAt(at, width, alphabet);
            long[] chunk = new long[size];
            for (int row = 0; row < size; row++) {
                chunk[row] = alphabet.leastReaching(array, row * width + at, digits);
            }
            parts.add(ints.integers(chunk, size));
            at += digits;
        }
        return EncodingPlan.of(parts);
    }

    public static boolean allDecimal(StringList values) {
        return IntStream.range(0, values.size())
                .allMatch(row -> Decimals.parse(values.array(), values.start(row), values.end(row)) != Decimals.NONE);
    }

    private static EncodingPlan head(int alphabet, int width) {
        return EncodingPlan.of(3, out -> out.putByte(NUMERALS).putByte(alphabet).putByte(width));
    }

    /** Gives the number of digits in the chunk that begins at digit {@code at}. Only the first may be short. */
    private static int digitsAt(int at, int width, Alphabet alphabet) {
        return at == 0 ? (width - 1) % alphabet.chunkDigits + 1 : alphabet.chunkDigits;
    }

    @Override
    void appendTo(int index, ByteSink out) {
        if (width == 0) {
            Decimals.append(chunks[0].get(index), out);
            return;
        }
        for (int chunk = 0; chunk < chunks.length; chunk++) {
            alphabet.append(chunks[chunk].get(index), digitsAt(chunk, width, alphabet), out);
        }
    }

    @Override
    void gather(Selection selection, StringList out) {
        long[] numbers = selection.scratch().values();
        int count = selection.count();
        if (width == 0) {
            chunks[0].gather(selection, numbers);
            for (int i = 0; i < count; i++) {
                Decimals.append(numbers[i], out.data());
                out.endString();
            }
            return;
        }
        int start = out.totalBytes();
        for (int i = 0; i < count; i++) {
            out.reserve(width);
        }
        for (int chunk = 0, at = 0; at < width; chunk++) {
            int digits = digitsAt(at, width, alphabet);
            chunks[chunk].gather(selection, numbers);
            for (int i = 0; i < count; i++) {
                alphabet.write(numbers[i], digits, out.array(), start + i * width + at);
            }
            at += digits;
        }
    }

    @Override
    boolean classify(Excerpt excerpt, Selection selection, RowClasses classes) {
        long[] numbers = selection.scratch().values();
        if (width == 0) {
            chunks[0].gather(selection, numbers);
            return classes.split(numbers);
        }
        Excerpt.Characters wanted = excerpt instanceof Excerpt.Characters some ? some : Excerpt.WHOLE;
        for (int chunk = 0, at = 0; at < width; chunk++) {
            int end = at + digitsAt(at, width, alphabet);
            int from = Math.max(at, wanted.from());
            int to = Math.min(end, wanted.to());
            if (from < to) {
                chunks[chunk].gather(selection, numbers);
                long unit = alphabet.power(end - to);
                for (int i = 0; to < end && i < selection.count(); i++) {
                    numbers[i] /= unit;
                }
                long modulus = alphabet.power(to - from);
                for (int i = 0; from > at && i < selection.count(); i++) {
                    numbers[i] %= modulus;
                }
                if (!classes.split(numbers)) {
                    return false;
                }
            }
            at = end;
        }
        return true;
    }

    /** Finds a suffix as a remainder. Any other literal that these digits can spell needs them written out. */
    @Override
    void keepHolding(TextPattern.Literal literal, Selection selection) {
        byte[] bytes = literal.bytes();
        if (!alphabet.spells(bytes, 0, bytes.length) || bytes.length > (width == 0 ? Decimals.MAX_DIGITS : width)) {
            selection.selectNone(size);
        } else if (bytes.length == width) {
            keepOnly(bytes, selection);
        } else if (literal.atEnd() && bytes.length <= alphabet.chunkDigits) {
            long modulus = alphabet.power(bytes.length);
            long remainder = alphabet.leastReaching(bytes, 0, bytes.length);
            // A decimal has no leading zeros for the suffix to begin among.
            long least = width == 0 && bytes.length > 1 ? alphabet.power(bytes.length - 1) : 0;
            chunks[chunks.length - 1].keepWhere(number -> number % modulus == remainder && number >= least, selection);
        } else {
            keepWhere(literal::isIn, selection);
        }
    }

    @Override
    void keepOnly(byte[] value, Selection selection) {
        if (width == 0) {
            long number = Decimals.parse(value, 0, value.length);
            chunks[0].keepBetween(number, number, selection);
        } else if (value.length != width || !alphabet.spells(value, 0, width)) {
            selection.selectNone(size);
        } else {
            for (int chunk = 0, at = 0; at < width && !selection.isEmpty(); chunk++) {
                int digits = digitsAt(at, width, alphabet);
                long number = alphabet.leastReaching(value, at, digits);
                chunks[chunk].keepBetween(number, number, selection);
                at += digits;
            }
        }
    }

    @Override
    void removeBelow(byte[] bound, Selection tied, Selection selection) {
        if (width == 0) {
            removeDecimalsBelow(bound, selection);
            return;
        }
        for (int chunk = 0, at = 0; at < width && !tied.isEmpty(); chunk++) {
            int digits = digitsAt(at, width, alphabet);
            long least = alphabet.leastReaching(bound, at, digits);
            selection.andNot(tied);
            chunks[chunk].keepBetween(least, Long.MAX_VALUE, tied);
            selection.or(tied);
            if (!alphabet.spells(bound, at, digits)) {
                return;
            }
            chunks[chunk].keepBetween(least, least, tied);
            at += digits;
        }
        if (bound.length > width) {
            selection.andNot(tied);
        }
    }

    /** Removes decimals that sort below a bound as text. Since "10" is less than "9", each length has its own limit. */
    private void removeDecimalsBelow(byte[] bound, Selection selection) {
        long[] least = new long[Decimals.MAX_DIGITS + 1];
        for (int digits = 1; digits < least.length; digits++) {
            boolean goesOn = bound.length > digits && Alphabet.DECIMAL.spells(bound, 0, digits);
            least[digits] = Alphabet.DECIMAL.leastReaching(bound, 0, digits) + (goesOn ? 1 : 0);
        }
        chunks[0].keepWhere(number -> Long.compareUnsigned(number, least[Decimals.digitsOf(number)]) >= 0, selection);
    }

    @Override
    public String toString() {
        return "numerals";
    }
}
