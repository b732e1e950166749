package io.colom.run;

import io.colom.records.Keys;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sorted run: files in key order whose ranges do not overlap, so that one key's versions are all in one of them.
 * Immutable.
 */
public final class Run implements DeletedRanges {
    private final long id;
    private final RunFile[] files;
    private final ValueFiles values;
    private final byte[][] ends;
    private final long sizeBytes;
    private final int deletedRanges;

    /**
     * Makes a run of files given in any order.
     *
     * @param id within a level, the greater of two ids belongs to the newer run
     */
    public Run(long id, List<RunFile> unsorted) {
        this(id, unsorted, ValueFiles.NONE);
    }

    /** Makes a run whose separated values can be read. */
    public Run(long id, List<RunFile> unsorted, ValueFiles values) {
        this.values = values;
        this.id = id;
        files = unsorted.toArray(new RunFile[0]);
        Arrays.sort(files, (a, b) -> Keys.compare(a.start(), b.start()));
        ends = new byte[files.length][];
        long bytes = 0;
        int deletions = 0;
        for (int i = 0; i < files.length; i++) {
            if (i > 0 && Keys.compare(files[i].start(), ends[i - 1]) < 0) {
                throw new IllegalArgumentException(files[i].path() + " overlaps " + files[i - 1].path());
            }
            ends[i] = files[i].end();
            bytes += files[i].sizeBytes();
            deletions += files[i].deletions().count();
        }
        sizeBytes = bytes;
        deletedRanges = deletions;
    }

    public long id() {
        return id;
    }

    public List<RunFile> files() {
        return List.of(files);
    }

    public ValueFiles values() {
        return values;
    }

    public int fileCount() {
        return files.length;
    }

    public RunFile file(int index) {
        return files[index];
    }

    public long sizeBytes() {
        return sizeBytes;
    }

    /**
     * The index of the first file that ends after {@code key}, which is the only one that can hold it; or the number of
     * files if there is none.
     */
    public int fileIndexFor(byte[] key) {
        int low = 0;
        int high = ends.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (Keys.compare(ends[middle], key) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The file whose range holds a key, if any does. */
    public @Nullable RunFile fileHolding(byte[] key) {
        int index = indexHolding(key);
        return index < 0 ? null : files[index];
    }

    /** The index of the file whose range holds a key, or -1. */
    public int indexHolding(byte[] key) {
        int index = fileIndexFor(key);
        return index < files.length && Keys.compare(key, files[index].start()) >= 0 ? index : -1;
    }

    public boolean overlaps(byte[] start, byte[] end) {
        int index = fileIndexFor(start);
        return index < files.length && Keys.compare(files[index].start(), end) < 0;
    }

    /**
     * Whether the run may hold anything in a range. Unlike {@link #overlaps}, this also asks the prefix filter if the
     * range lies within one file.
     */
    public boolean mayTouch(byte[] start, byte[] end) {
        int index = fileIndexFor(start);
        return index < files.length
                && Keys.compare(files[index].start(), end) < 0
                && (files[index].mayTouch(start, end)
                        || (index + 1 < files.length && Keys.compare(files[index + 1].start(), end) < 0));
    }

    public List<RunFile> overlapping(byte[] start, byte[] end) {
        int from = fileIndexFor(start);
        int to = from;
        while (to < files.length && Keys.compare(files[to].start(), end) < 0) {
            to++;
        }
        return List.of(Arrays.copyOfRange(files, from, to));
    }

    @Override
    public int count() {
        return deletedRanges;
    }

    @Override
    public Fragment fragmentAt(byte[] key, long snapshot) {
        int index = fileIndexFor(key);
        byte[] start = index == 0 ? Keys.START : ends[index - 1];
        return index == files.length
                ? new Fragment(start, Keys.END, Fragment.NOT_DELETED)
                : files[index].deletions().fragmentAt(key, snapshot).within(start, ends[index]);
    }
}
