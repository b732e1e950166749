package io.colom.vest;

import io.colom.codecs.BlobColumn;
import io.colom.codecs.IntColumn;
import io.colom.codecs.IntReader;
import io.colom.codecs.KeyColumn;
import io.colom.run.BlockCursor;
import io.colom.run.Blocks;
import io.colom.run.Entry;
import io.colom.run.WriteOptions;

/** Reads the sections that {@link VestFormat} describes. The value column is left alone until a value is asked for. */
@SuppressWarnings("NullAway.Init") // Nothing may be called before open.
final class SectionCursor implements BlockCursor {
    private final Entry entry;
    private final byte[] scratch = new byte[IntColumn.SCRATCH_BYTES];
    private final IntReader sequences = new IntReader();
    private final IntReader tags = new IntReader();
    private final IntReader expiries = new IntReader();
    private KeyColumn.Reader keys;
    private BlobColumn.Reader values;
    private Section section;
    private int index;

    SectionCursor(Entry entry) {
        this.entry = entry;
    }

    @Override
    public void open(Blocks blocks, int block) {
        section = Section.of(blocks, block);
        if (keys == null) {
            keys = new KeyColumn.Reader(section.keys);
            values = new BlobColumn.Reader(section.values);
        }
    }

    @Override
    public void first() {
        jumpTo(0);
    }

    @Override
    public void last() {
        jumpTo(section.size - 1);
    }

    @Override
    public boolean seek(byte[] bound) {
        int found = section.keys.lowerBound(bound, bound.length, scratch);
        if (found >= section.size) {
            return false;
        }
        jumpTo(found);
        return true;
    }

    @Override
    public boolean next() {
        if (index + 1 == section.size) {
            return false;
        }
        read(index + 1);
        return true;
    }

    @Override
    public boolean previous() {
        if (index == 0) {
            return false;
        }
        read(index - 1);
        return true;
    }

    @Override
    public int valueLength() {
        return values.length(index);
    }

    @Override
    public void copyValue(byte[] target, int at) {
        values.copy(index, target, at);
    }

    @Override
    public boolean isHalfFull(WriteOptions options) {
        return section.size >= VestFormat.MAX_SECTION_ENTRIES / 2 || section.rawBytes >= options.maxBlockBytes() / 2;
    }

    @Override
    public String describe() {
        return section.toString();
    }

    private void jumpTo(int newIndex) {
        keys.bind(section.keys);
        sequences.bind(section.sequences);
        tags.bind(section.tags);
        expiries.bind(section.expiries);
        values.bind(section.values);
        read(newIndex);
        if (section.uniform) {
            readVersion(newIndex);
        }
    }

    private void read(int newIndex) {
        index = newIndex;
        entry.keyLength = keys.read(newIndex);
        entry.useKeyBuffer(keys.key());
        if (!section.uniform) {
            readVersion(newIndex);
        }
    }

    private void readVersion(int newIndex) {
        entry.sequence = sequences.get(newIndex);
        entry.tag = (int) tags.get(newIndex);
        entry.expiry = expiries.get(newIndex);
    }
}
