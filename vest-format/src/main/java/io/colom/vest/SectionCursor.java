package io.colom.vest;

import io.colom.codecs.column.IntReader;
import io.colom.records.StoredRow;
import io.colom.run.BlockCursor;
import io.colom.run.Blocks;
import io.colom.run.Entry;
import io.colom.run.WriteOptions;
import org.jspecify.annotations.Nullable;

/** Reads the sections that {@link VestFormat} describes. Values are left alone until one is asked for. */
@SuppressWarnings("NullAway.Init") // Nothing may be called before open.
final class SectionCursor implements BlockCursor {
    private final Entry entry;
    private final IntReader sequences = new IntReader();
    private final IntReader tags = new IntReader();
    private final IntReader expiries = new IntReader();
    private OpaqueContents opaque;
    private SplitContents split;
    private SectionContents contents;
    private Section section;
    private int index;

    /** The blocks to tell that the section's values are read, or null once they have been told. */
    private @Nullable Blocks untold;

    private int block;

    SectionCursor(Entry entry) {
        this.entry = entry;
    }

    @Override
    public void open(Blocks blocks, int block) {
        section = Section.of(blocks, block);
        if (section instanceof Section.Opaque whole) {
            opaque = opaque == null ? new OpaqueContents(whole) : opaque;
            contents = opaque;
        } else {
            split = split == null ? new SplitContents() : split;
            untold = blocks;
            this.block = block;
            contents = split;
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
        int found = contents.lowerBound(section, bound);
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
        return contents.valueLength(index);
    }

    @Override
    public void copyValue(byte[] target, int at) {
        if (untold != null) {
            untold.noteUse(block);
            untold = null;
        }
        contents.copyValue(index, target, at);
    }

    @Override
    public @Nullable StoredRow storedRow() {
        return contents instanceof SplitContents rows ? rows.storedRow(index) : null;
    }

    @Override
    public int alikeAhead(byte @Nullable [] limit, boolean forwards) {
        if (!section.uniform || (entry.tag & (Entry.HAS_OLDER | Entry.HAS_NEWER)) != 0) {
            return 0;
        } else if (limit == null) {
            return forwards ? section.size - 1 - index : index;
        }
        int atLimit = Math.clamp(contents.lowerBound(section, limit), 0, section.size);
        return Math.max(0, (forwards ? atLimit - index : index - atLimit) - 1);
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
        contents.bind(section);
        sequences.bind(section.sequences);
        tags.bind(section.tags);
        expiries.bind(section.expiries);
        read(newIndex);
        if (section.uniform) {
            readVersion(newIndex);
        }
    }

    private void read(int newIndex) {
        index = newIndex;
        contents.readKey(newIndex, entry);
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
