package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.SymbolTable;
import io.colom.codecs.kernel.RowClasses;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Encoded byte strings. Immutable; a {@code StringChooser} plans them. On disk they are the number of their encoding,
 * which never changes, and that encoding's bytes.
 */
public abstract sealed class Strings
        permits FlatStrings,
                Lz4Strings,
                DictionaryStrings,
                SharedStrings,
                UnionStrings,
                SplitStrings,
                NumberLists,
                DeflatedStrings {
    /** The strings as they are. For what nothing else shortens. */
    public static final int PLAIN = 0;

    /** Each string under LZ4 by itself, against a sample of the others. For long values. */
    public static final int LZ4 = 1;

    /** The strings in the codes of a {@link SymbolTable}. For short text. */
    public static final int SYMBOLS = 2;

    /** Each distinct value once. For values that repeat. */
    public static final int DICTIONARY = 3;

    /** Groups of rows, each in an encoding of its own. For several patterns, or one with outliers. */
    static final int UNION = 4;

    /** Constant text around fields. For ids, addresses, paths, dates and log messages. */
    static final int PATTERN = 5;

    /** The numbers that the strings spell. For digits, hashes and codes. */
    static final int NUMERALS = 6;

    /** The numbers in the strings, end to end. For arrays that were written as text. */
    static final int NUMBER_LISTS = 7;

    /** Pages under Deflate. Only under the aim of size, since a page is decoded for one value. */
    static final int DEFLATED = 8;

    /**
     * Codes into a file's shared dictionary. For values that recur across batches; never nested in another encoding.
     */
    static final int SHARED = 9;

    static final byte[] EMPTY = {};

    public final int size;

    Strings(int size) {
        this.size = size;
    }

    /** Opens a whole column of a table, which unlike a nested one may use a shared dictionary. */
    static Strings read(ByteScanner in, int size, Supplier<SharedDictionaries> shared) {
        if (in.remaining() == 0 || in.bytes().getUnsignedByte(in.position()) != SHARED) {
            return read(in, size);
        }
        in.skip(1);
        return new SharedStrings(in, size, shared);
    }

    static Strings read(ByteScanner in, int size) {
        in.descend();
        int encoding = in.getUnsignedByte();
        Strings strings = switch (encoding) {
            case PLAIN -> new FlatStrings(null, in, size);
            case LZ4 -> new Lz4Strings(in, size);
            case SYMBOLS -> new FlatStrings(new SymbolTable(in), in, size);
            case DICTIONARY -> new DictionaryStrings(in, size);
            case UNION -> new UnionStrings(in, size);
            case PATTERN -> new PatternStrings(in, size);
            case NUMERALS -> new Numerals(in, size);
            case NUMBER_LISTS -> new NumberLists(in, size);
            case DEFLATED -> new DeflatedStrings(in, size);
            default -> throw new MalformedDataException("these strings cannot be in encoding " + encoding);
        };
        in.ascend();
        return strings;
    }

    abstract void appendTo(int index, ByteSink out);

    /** Adds the selected strings to a list. */
    void gather(Selection selection, StringList out) {
        int[] rows = selection.rows();
        for (int i = 0; i < selection.count(); i++) {
            appendTo(rows[i], out.data());
            out.endString();
        }
    }

    /** Adds a string for each class of rows that agree in an excerpt, and gives each row's place in the list. */
    void gatherAlike(Excerpt excerpt, Selection selection, StringList out, long[] places) {
        int first = out.size();
        int count = selection.count();
        RowClasses classes = selection.scratch().classes();
        classes.reset(count);
        if (!classify(excerpt, selection, classes)) {
            gather(selection, out);
            for (int i = 0; i < count; i++) {
                places[i] = (long) first + i;
            }
            return;
        }
        Selection examples = selection.scratch().part();
        examples.selectNone(size);
        int[] rows = selection.rows();
        for (int number = 0; number < classes.count(); number++) {
            examples.add(rows[classes.firstRowOf(number)]);
        }
        gather(examples, out);
        for (int i = 0; i < count; i++) {
            places[i] = (long) first + classes.classOf(i);
        }
    }

    /**
     * Splits classes of the selected rows, without decoding a string, until the rows of each agree in an excerpt. Gives
     * false if this encoding cannot, or the classes become too many.
     */
    boolean classify(Excerpt excerpt, Selection selection, RowClasses classes) {
        return false;
    }

    void keepMatching(TextPattern pattern, Selection selection) {
        if (!pattern.literals.isEmpty()) {
            dropWithout(pattern.literals.getFirst().bytes(), selection);
        }
        if (!selection.isEmpty()) {
            keepWhere(pattern.test, selection);
        }
    }

    /** Drops some of the rows that lack a literal, if that is possible without decoding them. */
    void dropWithout(byte[] literal, Selection selection) {}

    void keepWhere(StringColumn.Test test, Selection selection) {
        StringList strings = selection.scratch().strings;
        strings.clear();
        gather(selection, strings);
        int[] rows = selection.rows();
        for (int i = 0; i < strings.size(); i++) {
            if (!test.test(strings.array(), strings.start(i), strings.end(i))) {
                selection.remove(rows[i]);
            }
        }
    }

    /** Keeps what is at least {@code low} and, unless that is null, less than {@code high}. */
    void keepBetween(byte[] low, byte @Nullable [] high, Selection selection) {
        keepWhere(
                (array, from, to) -> Arrays.compareUnsigned(array, from, to, low, 0, low.length) >= 0
                        && (high == null || Arrays.compareUnsigned(array, from, to, high, 0, high.length) < 0),
                selection);
    }

    /** Whether the range from {@code low} up to {@code high} holds only {@code low}, and so is an equality. */
    static boolean isOneString(byte[] low, byte[] high) {
        return high.length == low.length + 1 && high[low.length] == 0 && Arrays.mismatch(low, high) == low.length;
    }

    final void keepEqual(byte[] value, Selection selection) {
        keepBetween(value, Arrays.copyOf(value, value.length + 1), selection);
    }

    final void keepStartingWith(byte[] prefix, Selection selection) {
        int last = prefix.length - 1;
        while (last >= 0 && prefix[last] == (byte) 0xFF) {
            last--;
        }
        byte[] end = last < 0 ? null : Arrays.copyOf(prefix, last + 1);
        if (end != null) {
            end[last]++;
        }
        keepBetween(prefix, end, selection);
    }
}
