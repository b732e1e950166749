package io.colom.vest;

import io.colom.codecs.bytes.ByteSink;
import io.colom.records.RowJoiner;
import io.colom.records.StoredRow;
import io.colom.run.Entry;
import org.jspecify.annotations.Nullable;

/** Puts keys and values together again from a table's columns. */
final class SplitContents implements SectionContents {
    private static final int NONE = -1;

    private final RowJoiner rows = new RowJoiner();
    private final ByteSink scratch = new ByteSink();
    private ByteSink value = scratch;
    private int joined = NONE;

    @Override
    public void bind(Section section) {
        rows.bind(((Section.Split) section).rows());
        joined = NONE;
    }

    @Override
    public int lowerBound(Section section, byte[] bound) {
        return ((Section.Split) section).rows().lowerBound(bound, bound.length, scratch);
    }

    @Override
    public void readKey(int index, Entry entry) {
        ByteSink key = rows.key(index);
        entry.keyLength = key.size();
        entry.useKeyBuffer(key.array());
    }

    @Override
    public int valueLength(int index) {
        if (joined != index) {
            joined = NONE;
            value = rows.value(index);
            joined = index;
        }
        return value.size();
    }

    @Override
    public void copyValue(int index, byte[] target, int at) {
        int length = valueLength(index);
        System.arraycopy(value.array(), 0, target, at, length);
    }

    @Nullable
    StoredRow storedRow(int index) {
        return rows.storedRow(index);
    }
}
