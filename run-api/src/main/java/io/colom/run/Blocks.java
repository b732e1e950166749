package io.colom.run;

import io.colom.codecs.column.SharedDictionaries;
import io.colom.records.Layout;
import io.colom.run.memory.Cache;
import io.colom.run.memory.Cached;
import org.jspecify.annotations.Nullable;

/** The blocks of one run file, as a {@link BlockCursor} reaches them: mapped and cached, or streamed and not. */
public final class Blocks {
    final BlockIndex index;
    final int count;
    final BlockUse use;
    private final Summary summary;
    private final Pages pages;
    private final Cache.@Nullable Slots slots;

    /**
     * A bit for each block that has been considered for the cache. Threads race to set them; a lost bit only puts the
     * block's caching off.
     */
    private final long[] askedFor;

    /** Opened on first use. Threads race to set this field, which is safe because the object's fields are final. */
    private @Nullable SharedDictionaries dictionaries;

    Blocks(Pages pages, BlockIndex index, Summary summary, Cache.@Nullable Slots slots) {
        this.pages = pages;
        this.index = index;
        count = summary.blocks();
        this.summary = summary;
        this.slots = slots;
        Layout layout = summary.layout();
        use = new BlockUse(slots != null && layout != null && layout.isLossy() ? count : 0);
        askedFor = new long[slots == null ? 0 : Math.ceilDiv(count, Long.SIZE)];
    }

    /** Notes that a block's values are being read. Reads that bypass the cache, as a compaction's do, do not count. */
    public void noteUse(int block) {
        use.note(block);
    }

    /** The same blocks, for a reader that is to leave the cache as it is. */
    Blocks uncached() {
        return new Blocks(pages, index, summary, null);
    }

    public Pages pages() {
        return pages;
    }

    /** The layout of the table whose rows the blocks hold, if any. */
    public @Nullable Layout layout() {
        return summary.layout();
    }

    /**
     * The file's shared dictionaries. They are checked when first asked for, so that their damage spoils only the
     * blocks that use them.
     */
    public SharedDictionaries dictionaries() {
        SharedDictionaries opened = dictionaries;
        if (opened == null) {
            opened = new SharedDictionaries(pages.scanToKeep(
                    summary.blockBytes(), summary.dictionaries().fileBytes()));
            dictionaries = opened;
        }
        return opened;
    }

    /** Where a block begins, which is where the one before it ends. */
    public long offset(int block) {
        return index.offsets.get(block);
    }

    public @Nullable Cached cached(int block) {
        return slots == null ? null : slots.lookUp(block);
    }

    /**
     * Whether it is worth allocating this much in order to {@link #cache} a block. Never the first time: a young file's
     * blocks are mostly read once before a compaction replaces it, and copying them would lengthen the collector's
     * pauses.
     */
    public boolean wantsToCache(int block, int bytes) {
        if (slots == null) {
            return false;
        }
        if ((askedFor[block >>> 6] & (1L << block)) == 0) {
            askedFor[block >>> 6] |= 1L << block;
            return false;
        }
        return slots.wants(bytes);
    }

    public void cache(int block, Cached decoded) {
        if (slots != null) {
            slots.offer(block, decoded);
        }
    }
}
