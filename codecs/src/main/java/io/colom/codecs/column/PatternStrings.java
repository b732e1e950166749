package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.kernel.RowClasses;
import io.colom.codecs.kernel.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
    private final Tokenizer tokenizer;
    private final byte[][] literals;
    private final int[] widths;
    private final Strings[] fields;

    /** What a field must equal; or unless the token is whole, begin with. */
    @SuppressWarnings("ArrayRecordComponent") // Tokens are never compared, and never change.
    private record Token(Strings field, byte[] bytes, boolean isWhole) {}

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

    @Override
    void appendTo(int index, ByteSink out) {
        for (int i = 0; i < fields.length; i++) {
            fields[i].appendTo(index, out.put(literals[i], 0, literals[i].length));
        }
        out.put(literals[fields.length], 0, literals[fields.length].length);
    }

    /** Decodes field by field, so that each field's encoding works on a whole batch. */
    @Override
    void gather(Selection selection, StringList out) {
        Selection rows = copyOf(selection);
        StringList tokens = selection.scratch().pieces;
        tokens.clear();
        for (Strings field : fields) {
            field.gather(rows, tokens);
        }
        long[] heads = selection.scratch().values();
        for (int i = 0; i < literals.length; i++) {
            heads[i] = Long.reverseBytes(Words.head(literals[i], 0, literals[i].length));
        }
        byte[] array = tokens.array();
        ByteSink text = out.data();
        for (int row = 0, count = selection.count(); row < count; row++) {
            for (int i = 0, token = row; i < fields.length; i++, token += count) {
                putLiteral(literals[i], heads[i], text);
                int length = tokens.length(token);
                int start = tokens.start(token);
                if (length <= Long.BYTES && start <= array.length - Long.BYTES) {
                    putShort(Words.getLong(array, start), length, text);
                } else {
                    text.put(array, start, length);
                }
            }
            putLiteral(literals[fields.length], heads[fields.length], text);
            out.endString();
        }
    }

    private static void putLiteral(byte[] literal, long head, ByteSink out) {
        if (literal.length > Long.BYTES) {
            out.put(literal, 0, literal.length);
        } else {
            putShort(head, literal.length, out);
        }
    }

    /** Appends the low bytes of a word, which is several times quicker than copying so few. */
    private static void putShort(long word, int length, ByteSink out) {
        out.putLong(word).truncate(out.size() - Long.BYTES + length);
    }

    @Override
    boolean classify(Excerpt excerpt, Selection selection, RowClasses classes) {
        return switch (excerpt) {
            case Excerpt.Characters characters -> classifyBy(characters, copyOf(selection), classes);
            case Excerpt.Part part -> classifyBy(part, copyOf(selection), classes);
        };
    }

    /** Reads the fields that may begin before the excerpt's end. Digits at a known place before it are skipped. */
    private boolean classifyBy(Excerpt.Characters wanted, Selection rows, RowClasses classes) {
        long least = 0;
        boolean isKnown = true;
        for (int i = 0; i < fields.length; i++) {
            for (byte next : literals[i]) {
                least += (next & 0xC0) == 0x80 ? 0 : 1;
            }
            if (least >= wanted.to()) {
                return true;
            }
            boolean isFixed = widths[i] > 0 && fields[i] instanceof Numerals;
            isKnown &= isFixed;
            int from = isKnown ? (int) Math.max(0, wanted.from() - least) : 0;
            if (!fields[i].classify(new Excerpt.Characters(from, (int) (wanted.to() - least)), rows, classes)) {
                return false;
            }
            least += isFixed ? widths[i] : 1;
        }
        return true;
    }

    /** Reads the fields between the part's delimiters; and all from the first on that may hold a delimiter itself. */
    private boolean classifyBy(Excerpt.Part wanted, Selection rows, RowClasses classes) {
        long delimiters = 0;
        boolean isKnown = true;
        for (int i = 0; i < fields.length; i++) {
            delimiters += wanted.delimitersIn(literals[i]);
            if (delimiters >= wanted.number()) {
                return true;
            }
            isKnown &= tokenizer == Tokenizer.WORDS || fields[i] instanceof Numerals;
            if ((!isKnown || delimiters + 1 == wanted.number()) && !fields[i].classify(Excerpt.WHOLE, rows, classes)) {
                return false;
            }
        }
        return true;
    }

    @Override
    void keepOnly(byte[] value, Selection selection) {
        keepWholeTokens(align(0, 0, new TextPattern.Literal(value, true), 0), selection);
    }

    @Override
    void narrowToPrefix(byte[] bytes, int length, Selection selection) {
        keepWholeTokens(align(0, 0, new TextPattern.Literal(Arrays.copyOf(bytes, length), false), 0), selection);
    }

    /** Tries each place in the pattern at which the literal could begin. Its own literals rule out most. */
    @Override
    void keepHolding(TextPattern.Literal literal, Selection selection) {
        byte[] bytes = literal.bytes();
        int headLength = tokenizer.tokenEnd(bytes, 0, bytes.length);
        boolean isOneToken = headLength == bytes.length;
        TextPattern head =
                new TextPattern(isOneToken ? literal : new TextPattern.Literal(Arrays.copyOf(bytes, headLength), true));
        Selection lacking = selection.scratch().passed;
        lacking.copyFrom(selection);
        for (int i = 0; i < literals.length; i++) {
            for (int offset = 0; offset < literals[i].length && !lacking.isEmpty(); offset++) {
                List<Token> tokens = literals[i][offset] == bytes[0] ? align(i, offset, literal, 0) : null;
                if (tokens != null) {
                    lacking.andNot(rowsWith(tokens, lacking));
                }
            }
        }
        for (int i = 0; i < fields.length && !lacking.isEmpty(); i++) {
            List<Token> tokens = align(i + 1, 0, literal, headLength);
            if (tokens != null) {
                Selection found = rowsWith(tokens, lacking);
                if (!found.isEmpty()) {
                    fields[i].keepMatching(head, found);
                }
                lacking.andNot(found);
            }
        }
        selection.andNot(lacking);
    }

    /**
     * Lays some bytes, from {@code from} on, over the pattern from an offset in one of its literals on, and cuts them
     * as the rows were cut. Gives what the fields must then hold, or null if no row can have the bytes there.
     */
    private @Nullable List<Token> align(int first, int offset, TextPattern.Literal text, int from) {
        byte[] bytes = text.bytes();
        List<Token> tokens = new ArrayList<>();
        for (int i = first, skipped = offset, at = from; ; i++, skipped = 0) {
            int shared = Math.min(literals[i].length - skipped, bytes.length - at);
            if (!Arrays.equals(literals[i], skipped, skipped + shared, bytes, at, at + shared)) {
                return null;
            }
            at += shared;
            if (at == bytes.length || i == fields.length) {
                boolean endsRow = i == fields.length && skipped + shared == literals[i].length;
                return at == bytes.length && (endsRow || !text.atEnd()) ? tokens : null;
            }
            int end = tokenizer.tokenEnd(bytes, at, bytes.length);
            boolean isWhole = end < bytes.length || text.atEnd();
            if (isWhole && widths[i] != 0 && widths[i] != end - at) {
                return null;
            }
            tokens.add(new Token(fields[i], Arrays.copyOfRange(bytes, at, end), isWhole));
            at = end;
        }
    }

    private void keepWholeTokens(@Nullable List<Token> tokens, Selection selection) {
        if (tokens == null) {
            selection.selectNone(size);
            return;
        }
        for (Token token : tokens) {
            if (token.isWhole && !selection.isEmpty()) {
                token.field.keepEqual(token.bytes, selection);
            }
        }
    }

    /** Finds, among some rows, those whose fields hold the tokens. The result is valid until the next call. */
    private Selection rowsWith(List<Token> tokens, Selection among) {
        Selection found = copyOf(among);
        keepWholeTokens(tokens, found);
        if (!tokens.isEmpty() && !tokens.getLast().isWhole && !found.isEmpty()) {
            tokens.getLast().field.keepStartingWith(tokens.getLast().bytes, found);
        }
        return found;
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
