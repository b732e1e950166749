package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.RowClasses;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A dictionary of strings: each distinct one once, in order. A condition is tested on the entries, and then filters the
 * codes.
 *
 * <pre>
 * varint   n
 * strings  entries  n of them, ascending
 * column   codes    each string's place among them
 * </pre>
 */
final class DictionaryStrings extends Strings {
    final Strings entries;
    final IntColumn codes;

    DictionaryStrings(ByteScanner in, int size) {
        super(size);
        entries = Strings.read(in, in.getCount(size));
        codes = IntColumn.read(in, size);
    }

    /** Reads all entries. It works in the buffers of a selection, which it leaves as it is. */
    void readEntries(Selection selection, StringList out) {
        Selection all = selection.scratch().part();
        all.selectAll(entries.size);
        out.clear();
        entries.gather(all, out);
    }

    @Override
    void appendTo(int index, ByteSink out) {
        entries.appendTo((int) codes.get(index), out);
    }

    @Override
    void gather(Selection selection, StringList out) {
        if (selection.count() <= entries.size) {
            super.gather(selection, out);
            return;
        }
        StringList distinct = selection.scratch().strings;
        long[] found = selection.scratch().values();
        readEntries(selection, distinct);
        codes.gather(selection, found);
        for (int i = 0; i < selection.count(); i++) {
            int code = (int) found[i];
            out.add(distinct.array(), distinct.start(code), distinct.length(code));
        }
    }

    @Override
    void keepWhere(StringColumn.Test test, Selection selection) {
        StringList distinct = selection.scratch().strings;
        readEntries(selection, distinct);
        codes.keepCodes(
                entries.size, code -> test.test(distinct.array(), distinct.start(code), distinct.end(code)), selection);
    }

    @Override
    void keepMatching(TextPattern pattern, Selection selection) {
        Selection matches = selection.scratch().part();
        matches.selectAll(entries.size);
        entries.keepMatching(pattern, matches);
        codes.keepCodes(entries.size, matches::contains, selection);
    }

    @Override
    boolean classify(Excerpt excerpt, Selection selection, RowClasses classes) {
        long[] found = selection.scratch().values();
        codes.gather(selection, found);
        return classes.split(found);
    }

    @Override
    void keepBetween(byte[] low, byte @Nullable [] high, Selection selection) {
        ByteSink entry = selection.scratch().string;
        int from = lowerBound(low, entry);
        int to = high == null ? entries.size : lowerBound(high, entry);
        if (from >= to) {
            selection.selectNone(size);
        } else if (to - from < entries.size) {
            codes.keepBetween(from, to - 1L, selection);
        }
    }

    private int lowerBound(byte[] bound, ByteSink entry) {
        int low = 0;
        int high = entries.size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            entry.truncate(0);
            entries.appendTo(middle, entry);
            if (Arrays.compareUnsigned(entry.array(), 0, entry.size(), bound, 0, bound.length) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    @Override
    public String toString() {
        return "dictionary";
    }
}
