package io.colom.codecs;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Encoded byte strings, any one of which is read without the others. Immutable; {@link StringsWriter} writes them. On
 * disk they are the number of their encoding, which never changes, and that encoding's bytes.
 */
abstract sealed class Strings permits FlatStrings, Lz4Strings, DictionaryStrings {
    /** As they are. For what nothing else shortens. */
    static final int PLAIN = 0;

    /** Each compressed alone, against a sample of the others. For long values. */
    static final int LZ4 = 1;

    /** In the codes of a {@link SymbolTable}. For short text. */
    static final int SYMBOLS = 2;

    /** Each distinct value once. Chosen where at most half are distinct. */
    static final int DICTIONARY = 3;

    final int size;

    Strings(int size) {
        this.size = size;
    }

    static Strings read(ByteScanner in, int size, boolean mayBeDictionary) {
        return switch (in.getCount(mayBeDictionary ? DICTIONARY : SYMBOLS)) {
            case PLAIN -> new FlatStrings(null, in, size);
            case LZ4 -> new Lz4Strings(in, size);
            case SYMBOLS -> new FlatStrings(new SymbolTable(in), in, size);
            default -> new DictionaryStrings(in, size);
        };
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

    void keepBetween(byte[] low, byte @Nullable [] high, Selection selection) {
        keepWhere(
                (array, from, to) -> Arrays.compareUnsigned(array, from, to, low, 0, low.length) >= 0
                        && (high == null || Arrays.compareUnsigned(array, from, to, high, 0, high.length) < 0),
                selection);
    }
}
