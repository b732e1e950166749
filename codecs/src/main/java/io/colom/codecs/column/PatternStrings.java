package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * PIDS: strings of one shape, as the text that they share and a sub-column for each token in which they differ.
 *
 * <pre>
 * u8      grain    the {@link Tokenizer}: 0 words, 1 digits
 * varint  n
 * n times:
 *   string   literal  what precedes the field
 *   varint   width    of all the field's tokens, or zero if they differ
 *   strings  field    in any encoding
 * string  literal  what follows the last
 *
 * {"10.0.3.7:80", "10.0.12.9:80"} is "10.0.", {"3", "12"}, ".", {"7", "9"}, ":80"
 * </pre>
 */
public final class PatternStrings extends SplitStrings {
    /**
     * The fields that any pattern may have. One with more needs {@link #LEAST_BYTES_PER_FIELD} bytes a row for each, or
     * it is noise that only happens to line up.
     */
    private static final int FEW_FIELDS = 8;

    private static final int LEAST_BYTES_PER_FIELD = 4;

    private final Tokenizer tokenizer;
    private final byte[][] literals;
    private final int[] widths;
    private final Strings[] fields;

    PatternStrings(ByteScanner in, int size) {
        super(size);
        tokenizer = Tokenizer.read(in);
        fields = new Strings[in.getCount(Tokenizer.MAX_TOKENS)];
        widths = new int[fields.length];
        literals = new byte[fields.length + 1][];
        for (int i = 0; i < fields.length; i++) {
            literals[i] = in.getString();
            widths[i] = in.getCount(Integer.MAX_VALUE);
            fields[i] = Strings.read(in, size);
        }
        literals[fields.length] = in.getString();
    }

    /**
     * Plans strings that all have one {@linkplain Tokenizer#appendShape shape}. Returns null if they have too many
     * fields, are one uncut field, or are prose.
     */
    public static @Nullable EncodingPlan tryPlan(
            StringList values, Tokenizer tokenizer, Function<StringList, EncodingPlan> fieldPlanner) {
        byte[] array = values.array();
        int[] positions = new int[values.size()];
        Arrays.setAll(positions, values::start);
        List<ByteSink> literals = new ArrayList<>(List.of(new ByteSink()));
        List<StringList> fields = new ArrayList<>();
        int maxFields = Math.max(FEW_FIELDS, values.totalBytes() / values.size() / LEAST_BYTES_PER_FIELD);
        for (int tokens = 0; positions[0] < values.end(0); tokens++) {
            int length = tokenizer.tokenEnd(array, positions[0], values.end(0)) - positions[0];
            if (allContinueWith(values, positions, length, tokenizer)) {
                literals.getLast().put(array, positions[0], length);
                Arrays.setAll(positions, row -> positions[row] + length);
            } else {
                fields.add(takeTokens(values, positions, tokenizer));
                literals.add(new ByteSink());
            }
            if (tokens == Tokenizer.MAX_TOKENS || fields.size() > maxFields) {
                return null;
            }
        }
        boolean uncut = fields.size() == 1 && fields.getFirst().totalBytes() == values.totalBytes();
        if (uncut || isProse(literals, fields)) {
            return null;
        }
        List<EncodingPlan> parts = new ArrayList<>(List.of(
                EncodingPlan.varint(PATTERN),
                EncodingPlan.varint(tokenizer.number()),
                EncodingPlan.varint(fields.size())));
        for (int i = 0; i < fields.size(); i++) {
            StringList field = fields.get(i);
            parts.add(EncodingPlan.of(
                    EncodingPlan.string(literals.get(i)),
                    EncodingPlan.varint(field.commonLength()),
                    fieldPlanner.apply(field)));
        }
        parts.add(EncodingPlan.string(literals.getLast()));
        return EncodingPlan.of(parts);
    }

    /** Whether the fields are words with little between them and no number, which symbols code as well and faster. */
    private static boolean isProse(List<ByteSink> literals, List<StringList> fields) {
        return fields.size() > 2
                && literals.stream().mapToInt(ByteSink::size).sum() < 2 * fields.size()
                && fields.stream()
                        .noneMatch(
                                field -> field.commonLength() > 0 || Tokenizer.DIGITS.inFirstClass(field.array()[0]));
    }

    /** Whether every string's next token equals the first string's. */
    private static boolean allContinueWith(StringList values, int[] positions, int length, Tokenizer tokenizer) {
        byte[] array = values.array();
        int first = positions[0];
        for (int row = 1; row < positions.length; row++) {
            int end = positions[row] + length;
            if (end > values.end(row)
                    || !Arrays.equals(array, positions[row], end, array, first, first + length)
                    || tokenizer.tokenEnd(array, end - 1, values.end(row)) != end) {
                return false;
            }
        }
        return true;
    }

    private static StringList takeTokens(StringList values, int[] positions, Tokenizer tokenizer) {
        StringList tokens = new StringList();
        for (int row = 0; row < positions.length; row++) {
            int end = tokenizer.tokenEnd(values.array(), positions[row], values.end(row));
            tokens.add(values.array(), positions[row], end - positions[row]);
            positions[row] = end;
        }
        return tokens;
    }

    @Override
    void appendTo(int index, ByteSink out) {
        for (int i = 0; i < fields.length; i++) {
            fields[i].appendTo(index, out.put(literals[i], 0, literals[i].length));
        }
        out.put(literals[fields.length], 0, literals[fields.length].length);
    }

    @Override
    void keepOnly(byte[] value, Selection selection) {
        match(value, value.length, true, selection);
    }

    @Override
    void narrowToPrefix(byte[] bytes, int length, Selection selection) {
        match(bytes, length, false, selection);
    }

    /** Filters by a whole string or a prefix: cuts it as the rows were cut, and seeks each whole token in its field. */
    private void match(byte[] bytes, int length, boolean whole, Selection selection) {
        for (int i = 0, at = 0; !selection.isEmpty(); i++) {
            int shared = Math.min(literals[i].length, length - at);
            boolean last = i == fields.length;
            if (!Arrays.equals(literals[i], 0, shared, bytes, at, at + shared)
                    || (whole && shared < literals[i].length)
                    || (last && at + shared < length)) {
                selection.selectNone(size);
                return;
            }
            at += shared;
            int end = tokenizer.tokenEnd(bytes, at, length);
            if (last || (end == length && !whole)) {
                return;
            }
            fields[i].keepEqual(Arrays.copyOfRange(bytes, at, end), selection);
            at = end;
        }
    }

    @Override
    void removeBelow(byte[] bound, Selection tied, Selection selection) {
        for (int i = 0, at = 0; !tied.isEmpty(); i++) {
            int end = i == fields.length ? bound.length : Math.min(bound.length, at + literals[i].length);
            int order = Arrays.compareUnsigned(literals[i], 0, literals[i].length, bound, at, end);
            if (order < 0) {
                selection.andNot(tied);
            }
            if (order != 0 || end == bound.length) {
                return;
            }
            at = end;
            boolean endsRow = i == fields.length - 1 && literals[i + 1].length == 0;
            if (widths[i] == 0 && !endsRow) {
                settleAt(fields[i], bound, at, tied, selection);
                return;
            }
            end = endsRow ? bound.length : at + Math.min(widths[i], bound.length - at);
            byte[] piece = Arrays.copyOfRange(bound, at, end);
            Selection less = copyOf(tied);
            fields[i].keepBetween(EMPTY, piece, less);
            selection.andNot(less);
            if (end == bound.length) {
                return;
            }
            fields[i].keepEqual(piece, tied);
            at = end;
        }
    }

    /**
     * Finishes {@link #removeBelow} at a field of varying width. Its token settles the order unless it is a prefix of
     * the rest of the bound. Only rows whose token begins with the bound's next byte can be such, and they alone are
     * rebuilt and compared.
     */
    private void settleAt(Strings field, byte[] bound, int at, Selection tied, Selection selection) {
        field.keepBetween(EMPTY, Arrays.copyOfRange(bound, at, bound.length), tied);
        selection.andNot(tied);
        field.keepBetween(new byte[] {bound[at]}, null, tied);
        keepWhere((array, from, to) -> Arrays.compareUnsigned(array, from, to, bound, 0, bound.length) >= 0, tied);
        selection.or(tied);
    }

    @Override
    public String toString() {
        return "pattern";
    }
}
