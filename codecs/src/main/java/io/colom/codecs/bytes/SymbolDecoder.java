package io.colom.codecs.bytes;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Decodes many strings of one column, from copies of its {@link SymbolTable} and its codes. Reusable, by one thread.
 */
public final class SymbolDecoder {
    public static final int MAX_CODE_BYTES = 1 << 20;

    /** A search's state has a bit for each byte of its literal, and room for one symbol more. */
    public static final int MAX_LITERAL_BYTES = 48;

    private final long[] symbols = new long[1 << Byte.SIZE];

    /** The length of each code's symbol: zero for the escape, and for codes that the table lacks. */
    private final byte[] lengths = new byte[1 << Byte.SIZE];

    /** For a search: what each byte and each code do to its state, and the bits in which a code shows a match. */
    private final long[] misses = new long[1 << Byte.SIZE];

    private final long[] steps = new long[1 << Byte.SIZE];
    private final long[] endings = new long[1 << Byte.SIZE];

    /** For measuring: what each code adds to a length, or -1 if it is no symbol. */
    private final int[] widths = new int[1 << Byte.SIZE];

    private long state;

    private byte[] codes = {};

    /** For each code, where its text starts in the sink. */
    private int[] positions = {};

    public SymbolDecoder load(SymbolTable table, Bytes bytes, long offset, int length) {
        table.copyTo(symbols, lengths);
        if (codes.length < length) {
            codes = new byte[length + length / 4];
        }
        bytes.copyTo(offset, codes, 0, length);
        return this;
    }

    /** Appends the string that is encoded by the {@code length} loaded codes from {@code start} on. */
    public void decode(int start, int length, ByteSink out) {
        // Whole words are stored, and what exceeds a symbol is overwritten by the next.
        int at = out.skip(length * Long.BYTES);
        byte[] target = out.array();
        for (int i = start, end = start + length; i < end; i++) {
            int code = codes[i] & 0xFF;
            Words.putLong(target, at, symbols[code]);
            at += lengths[code];
            if (lengths[code] == 0) {
                target[at++] = escaped(i++, end);
            }
        }
        out.truncate(at);
    }

    /**
     * Appends what the first {@code length} loaded codes stand for, and turns the offsets among them at which some
     * strings end into offsets of the sink. One loop over all strings spares a mispredicted branch for each.
     */
    public void decodeAll(int length, long[] ends, int count, ByteSink out) {
        positions = positions.length > length ? positions : new int[codes.length + 1];
        int at = out.skip(length * Long.BYTES);
        positions[0] = at;
        for (int i = 0; i < length; i += 2) {
            i = decodeToEscape(i, length, out.array());
            if (i < length) {
                out.array()[positions[i]] = escaped(i, length);
                positions[i + 1] = -1;
                positions[i + 2] = positions[i] + 1;
            }
        }
        out.truncate(toPositions(ends, count, length));
    }

    /**
     * Like {@link #decodeAll}, but only counts: each end becomes the number of bytes, or of characters of UTF-8, that
     * lie before it.
     */
    public void measureAll(int length, long[] ends, int count, boolean inCharacters) {
        positions = positions.length > length ? positions : new int[codes.length + 1];
        for (int code = 0; code < widths.length; code++) {
            long symbol = lengths[code] == 0 ? 0 : symbols[code] << (Long.SIZE - Byte.SIZE * lengths[code]);
            widths[code] = lengths[code] == 0 ? -1 : lengths[code] - (inCharacters ? Words.continuations(symbol) : 0);
        }
        positions[0] = 0;
        for (int i = measureToEscape(0, length); i < length; i = measureToEscape(i + 2, length)) {
            long single = escaped(i, length) & 0xFF;
            positions[i + 1] = -1;
            positions[i + 2] = positions[i] + 1 - (inCharacters ? Words.continuations(single) : 0);
        }
        int _ = toPositions(ends, count, length);
    }

    private int measureToEscape(int from, int to) {
        byte[] in = codes;
        int[] after = positions;
        int[] counts = widths;
        int at = after[from];
        for (int i = from; i < to; i++) {
            int width = counts[in[i] & (counts.length - 1)];
            if (width < 0) {
                return i;
            }
            at += width;
            after[i + 1] = at;
        }
        return to;
    }

    /** Turns offsets among the codes into their positions, and gives the last. */
    private int toPositions(long[] ends, int count, int length) {
        int at = positions[0];
        for (int i = 0; i < count; i++) {
            if (ends[i] < 0 || ends[i] > length || positions[(int) ends[i]] < at) {
                throw new MalformedDataException("a string ends before it starts, or within a code");
            }
            at = positions[(int) ends[i]];
            ends[i] = at;
        }
        return at;
    }

    /** Decodes from one code up to the next that is no symbol, and gives that one's index. */
    private int decodeToEscape(int from, int to, byte[] target) {
        byte[] in = codes;
        int[] after = positions;
        long[] words = symbols;
        byte[] wordBytes = lengths;
        int at = after[from];
        for (int i = from; i < to; i++) {
            // Masks of the arrays' own lengths spare the loop two bounds checks.
            int length = wordBytes[in[i] & (wordBytes.length - 1)];
            if (length == 0) {
                return i;
            }
            Words.putLong(target, at, words[in[i] & (words.length - 1)]);
            at += length;
            after[i + 1] = at;
        }
        return to;
    }

    /**
     * Searches the first {@code length} loaded codes for a literal, without decoding them. Each code moves the state of
     * a shift-or search on by its whole symbol.
     *
     * @param literal of 1 to {@link #MAX_LITERAL_BYTES} bytes
     * @param found is given the offset of each code in which the literal ends
     */
    public void search(byte[] literal, int length, IntConsumer found) {
        // A clear bit i of the state says that the text so far ends with the literal's first i + 1 bytes.
        Arrays.fill(misses, (1L << literal.length) - 1);
        for (int i = 0; i < literal.length; i++) {
            misses[literal[i] & 0xFF] &= ~(1L << i);
        }
        for (int code = 0; code < symbols.length; code++) {
            long step = 0;
            for (int i = 0; i < lengths[code]; i++) {
                step = (step << 1) | misses[(int) (symbols[code] >>> (Byte.SIZE * i)) & 0xFF];
            }
            steps[code] = step;
            // A code that is no symbol always stops the search.
            endings[code] = lengths[code] == 0 ? Long.MIN_VALUE : ((1L << lengths[code]) - 1) << (literal.length - 1);
        }
        state = -1;
        for (int i = searchFrom(0, length); i < length; i = searchFrom(i + 1, length)) {
            int code = codes[i] & 0xFF;
            if (lengths[code] == 0) {
                state = (state << 1) | misses[escaped(i++, length) & 0xFF];
            }
            if (lengths[code] > 0 || (state >>> (literal.length - 1) & 1) == 0) {
                found.accept(i);
            }
        }
    }

    /** Goes on with a search up to the next code that ends a match or is no symbol, and gives its offset. */
    private int searchFrom(int from, int to) {
        byte[] in = codes;
        long bits = state;
        for (int i = from; i < to; i++) {
            int code = in[i] & 0xFF;
            bits = (bits << lengths[code]) | steps[code];
            if (((~bits | Long.MIN_VALUE) & endings[code]) != 0) {
                state = bits;
                return i;
            }
        }
        return to;
    }

    /** Gives the byte after a code that is no symbol, which must be an escape that has one. */
    private byte escaped(int at, int end) {
        if ((codes[at] & 0xFF) != SymbolTable.ESCAPE || at + 1 == end) {
            throw new MalformedDataException("a string has a code that its table lacks");
        }
        return codes[at + 1];
    }
}
