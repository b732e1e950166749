package io.colom.codecs.bytes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Learns a {@link SymbolTable} from strings, and encodes strings with one. Reusable, by one thread. */
public final class SymbolEncoder {
    private static final int ESCAPE = SymbolTable.ESCAPE;
    private static final int ROUNDS = 6;
    private static final int SAMPLE_BYTES = 24 << 10;
    private static final int SAMPLE_PIECE_BYTES = 512;
    private static final int BUCKET_BITS = 11;

    /** The offset of pseudo-codes: while learning, a byte that has no symbol gets this plus its value. */
    private static final int LITERAL = 256;

    private static final Comparator<Symbol> LONGEST_FIRST =
            Comparator.comparingInt(Symbol::length).reversed().thenComparingLong(Symbol::word);

    private final long[] words = new long[ESCAPE + 1];
    private final long[] masks = new long[ESCAPE + 1];
    private final int[] lengths = new int[ESCAPE + 1];

    /** The heads of hash chains of the symbols of three bytes or more, by their first three; longest first. */
    private final byte[] buckets = new byte[1 << BUCKET_BITS];

    private final byte[] next = new byte[ESCAPE + 1];

    /** For any two bytes, the code of their symbol, or else that of the first byte alone, or else the escape. */
    private final byte[] pairs = new byte[1 << Short.SIZE];

    private final byte[] singles = new byte[1 << Byte.SIZE];
    private List<Symbol> table = List.of();

    /** A symbol of one to eight bytes, held in a word with the first byte lowest. */
    public record Symbol(long word, int length) {
        Symbol followedBy(Symbol other) {
            return new Symbol(word | (other.word << (Byte.SIZE * length)), Math.min(Long.BYTES, length + other.length));
        }
    }

    /**
     * Learns a table from strings, as FSST does, and leaves it in use. Each round encodes a sample with the table so
     * far, and keeps the symbols, and the pairs of neighbouring symbols, that covered the most bytes.
     */
    public List<Symbol> learn(StringList strings) {
        use(List.of());
        int stride = Math.max(1, strings.totalBytes() / SAMPLE_BYTES);
        for (int round = 1; round <= ROUNDS; round++) {
            Map<Symbol, Integer> gains = new HashMap<>();
            int[] uses = sampleUses(strings, round % stride, stride, round < ROUNDS);
            for (int from = 0, to = 1; from < uses.length; from = to++) {
                while (to < uses.length && uses[to] == uses[from]) {
                    to++;
                }
                Symbol first = symbolOf(uses[from] & 0xFFFF);
                Symbol symbol = uses[from] >>> Short.SIZE == 0
                        ? first
                        : first.followedBy(symbolOf((uses[from] >>> Short.SIZE) - 1));
                if (to - from > 1) {
                    // A single byte also saves an escape.
                    gains.merge(symbol, (to - from) * (symbol.length == 1 ? 4 : symbol.length), Integer::sum);
                }
            }
            use(gains.entrySet().stream()
                    .sorted(Map.Entry.<Symbol, Integer>comparingByValue()
                            .reversed()
                            .thenComparing(Map.Entry::getKey, LONGEST_FIRST))
                    .limit(ESCAPE)
                    .map(Map.Entry::getKey)
                    .sorted(LONGEST_FIRST)
                    .toList());
        }
        return table;
    }

    /**
     * Encodes a sample, and lists every use of a code and of a pair of codes, sorted. A pair has its second code, plus
     * one, in the high 16 bits.
     */
    private int[] sampleUses(StringList strings, int first, int stride, boolean withPairs) {
        int[] uses = new int[4 * (SAMPLE_BYTES + SAMPLE_PIECE_BYTES)];
        int count = 0;
        for (int i = Math.min(first, strings.size() - 1); i < strings.size() && count < 4 * SAMPLE_BYTES; i += stride) {
            int end = Math.min(strings.end(i), strings.start(i) + SAMPLE_PIECE_BYTES);
            int previous = -1;
            for (int at = strings.start(i); at < end; ) {
                int match = match(strings.array(), at, end);
                int code = match == ESCAPE ? LITERAL + (strings.array()[at] & 0xFF) : match;
                uses[count++] = code;
                if (withPairs && previous >= 0) {
                    uses[count++] = previous | ((code + 1) << Short.SIZE);
                }
                previous = lengths[match] < Long.BYTES ? code : -1;
                at += lengths[match];
            }
        }
        Arrays.sort(uses, 0, count);
        return Arrays.copyOf(uses, count);
    }

    private Symbol symbolOf(int code) {
        return code >= LITERAL ? new Symbol(code - LITERAL, 1) : table.get(code);
    }

    /** Switches to a table that {@link #learn} gave. */
    @SuppressWarnings("ReferenceEquality") // Most batches bring the very table that is in use.
    public void use(List<Symbol> symbols) {
        if (symbols == table && !symbols.isEmpty()) {
            return;
        }
        table = symbols;
        Arrays.fill(buckets, (byte) ESCAPE);
        Arrays.fill(singles, (byte) ESCAPE);
        lengths[ESCAPE] = 1;
        for (int code = symbols.size() - 1; code >= 0; code--) {
            words[code] = symbols.get(code).word;
            lengths[code] = symbols.get(code).length;
            masks[code] = -1L >>> (Long.SIZE - Byte.SIZE * lengths[code]);
            if (lengths[code] == 1) {
                singles[(int) words[code]] = (byte) code;
            } else if (lengths[code] > 2) {
                next[code] = buckets[bucketOf(words[code])];
                buckets[bucketOf(words[code])] = (byte) code;
            }
        }
        for (int at = 0; at < pairs.length; at += singles.length) {
            System.arraycopy(singles, 0, pairs, at, singles.length);
        }
        for (int code = 0; code < symbols.size(); code++) {
            if (lengths[code] == 2) {
                pairs[(int) words[code]] = (byte) code;
            }
        }
    }

    public void writeTable(ByteSink out) {
        out.putByte(table.size());
        table.forEach(symbol -> out.putByte(symbol.length));
        table.forEach(symbol -> out.putLong(symbol.word));
    }

    public int tableBytes() {
        return 1 + table.size() * (1 + Long.BYTES);
    }

    /** Replaces what {@code out} holds with the codes of each string. */
    public void encode(StringList strings, StringList out) {
        out.clear();
        byte[] source = strings.array();
        ByteSink codes = out.data();
        for (int i = 0; i < strings.size(); i++) {
            int written = codes.skip(2 * strings.length(i));
            byte[] target = codes.array();
            for (int at = strings.start(i), end = strings.end(i); at < end; ) {
                int code = match(source, at, end);
                target[written++] = (byte) code;
                if (code == ESCAPE) {
                    target[written++] = source[at];
                }
                at += lengths[code];
            }
            codes.truncate(written);
            out.endString();
        }
    }

    /** Finds the code of the longest symbol that {@code source[at, end)} begins with, or the escape. */
    private int match(byte[] source, int at, int end) {
        long word = at + Long.BYTES <= source.length
                ? Words.getLong(source, at)
                : Long.reverseBytes(Words.head(source, at, end));
        for (int code = buckets[bucketOf(word)] & 0xFF; code != ESCAPE; code = next[code] & 0xFF) {
            if ((word & masks[code]) == words[code] && lengths[code] <= end - at) {
                return code;
            }
        }
        return (end - at > 1 ? pairs[(int) word & 0xFFFF] : singles[(int) word & 0xFF]) & 0xFF;
    }

    private static int bucketOf(long word) {
        return (((int) word << Byte.SIZE) * 0x9E3779B1) >>> (Integer.SIZE - BUCKET_BITS);
    }
}
