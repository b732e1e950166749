package io.colom.vest;

import io.colom.codecs.column.BlobColumn;
import io.colom.codecs.column.IntColumn;
import io.colom.codecs.column.KeyColumn;
import io.colom.run.Entry;

/** Reads keys and values that are stored whole. */
final class OpaqueContents implements SectionContents {
    private final byte[] scratch = new byte[IntColumn.SCRATCH_BYTES];
    private final KeyColumn.Reader keys;
    private final BlobColumn.Reader values;

    OpaqueContents(Section.Opaque first) {
        keys = new KeyColumn.Reader(first.keys);
        values = new BlobColumn.Reader(first.values);
    }

    @Override
    public void bind(Section section) {
        keys.bind(((Section.Opaque) section).keys);
        values.bind(((Section.Opaque) section).values);
    }

    @Override
    public int lowerBound(Section section, byte[] bound) {
        return ((Section.Opaque) section).keys.lowerBound(bound, bound.length, scratch);
    }

    @Override
    public void readKey(int index, Entry entry) {
        entry.keyLength = keys.read(index);
        entry.useKeyBuffer(keys.key());
    }

    @Override
    public int valueLength(int index) {
        return values.length(index);
    }

    @Override
    public void copyValue(int index, byte[] target, int at) {
        values.copy(index, target, at);
    }
}
