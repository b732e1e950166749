package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Cuts strings into the literals and fields of a {@link PatternStrings}, and writes it. */
public final class PatternPlanner {
    /**
     * The fields that any pattern may have. One with more needs {@link #LEAST_BYTES_PER_FIELD} bytes a row for each, or
     * it is noise that only happens to line up.
     */
    private static final int FEW_FIELDS = 8;

    private static final int LEAST_BYTES_PER_FIELD = 4;

    private PatternPlanner() {}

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
                EncodingPlan.varint(Strings.PATTERN),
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
}
