package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.DeletedRanges;
import io.colom.run.Fragment;

/** The parts of some range deletions that lie within a key range. */
final class ClippedDeletions implements DeletedRanges {
    private final DeletedRanges whole;
    private final byte[] start;
    private final byte[] end;

    ClippedDeletions(DeletedRanges whole, byte[] start, byte[] end) {
        this.whole = whole;
        this.start = start;
        this.end = end;
    }

    /** An upper bound, since it counts the deletions outside the range too. */
    @Override
    public int count() {
        return whole.count();
    }

    @Override
    public Fragment fragmentAt(byte[] key, long snapshot) {
        if (Keys.compare(key, start) < 0) {
            return new Fragment(Keys.START, start, Fragment.NOT_DELETED);
        } else if (Keys.compare(key, end) >= 0) {
            return new Fragment(end, Keys.END, Fragment.NOT_DELETED);
        }
        return whole.fragmentAt(key, snapshot).within(start, end);
    }
}
