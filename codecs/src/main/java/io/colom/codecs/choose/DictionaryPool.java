package io.colom.codecs.choose;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.SharedDictionaries;
import io.colom.codecs.column.SharedStrings;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.StringSet;
import io.colom.codecs.column.Tradeoff;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Fills the {@link SharedDictionaries} of one file after another, in one pass and within a bound. Thread-safe, since
 * several threads may encode one file's batches; each takes its lock once or twice for a column of a batch.
 *
 * <p>A code never changes, and every entry is the value of some row of the file: what was deleted does not linger.
 */
public final class DictionaryPool {
    /** The bytes that an entry is charged besides its value's. */
    private static final int ENTRY_BYTES = SharedDictionaries.MAX_BYTES / SharedDictionaries.MAX_ENTRIES;

    private final ColumnWriter.Effort effort;
    private final Tradeoff tradeoff;
    private final int limitBytes;
    private final Map<Integer, GrowingDictionary> byColumn = new TreeMap<>();

    /** The strings of recent batches. They outlast a file, so that the next can share from its first batch on. */
    private @Nullable SeenStrings seen;

    private volatile int usedBytes;

    /**
     * What a batch would get if it were added now.
     *
     * @param codes for each distinct value
     * @param novelBytes of the values that no earlier batch seems to have had
     * @param totalBytes of all its distinct values
     */
    @SuppressWarnings("ArrayRecordComponent") // Offers are never compared, and never change.
    record Offer(int[] codes, long novelBytes, long totalBytes) {}

    /** Makes a pool. {@code effort} and {@code tradeoff} say how the dictionaries' entries are encoded. */
    public DictionaryPool(ColumnWriter.Effort effort, Tradeoff tradeoff, int limitBytes) {
        this.effort = effort;
        this.tradeoff = tradeoff;
        this.limitBytes = Math.min(limitBytes, SharedDictionaries.MAX_BYTES);
    }

    /** Estimates the heap that the entries and their hash tables take. */
    public long heapBytes() {
        return 2L * usedBytes;
    }

    /**
     * Works out the codes that a batch would get, without adding it, and notes its values as seen. Returns null if
     * novel values make up most of its distinct bytes, or if there is no room for them.
     */
    synchronized @Nullable Offer offer(int column, StringList values, StringSet.Numbering distinct) {
        SeenStrings earlier = seen == null ? new SeenStrings(limitBytes / ENTRY_BYTES) : seen;
        seen = earlier;
        int[] codes = find(column, values, distinct);
        long novelBytes = 0;
        long totalBytes = 0;
        for (int number = 0; number < codes.length; number++) {
            int row = distinct.firstRow(number);
            boolean known = earlier.see(column, values, row) || codes[number] != GrowingDictionary.ABSENT;
            totalBytes += values.length(row) + 1;
            novelBytes += known ? 0 : values.length(row) + 1;
        }
        if (2 * novelBytes > totalBytes || numberAbsent(column, values, distinct, codes) == null) {
            return null;
        }
        return new Offer(codes, novelBytes, totalBytes);
    }

    /**
     * Adds a batch's new values, and returns each distinct value's final code; or null, adding none, if out of room.
     */
    synchronized int @Nullable [] add(int column, StringList values, StringSet.Numbering distinct) {
        int[] codes = find(column, values, distinct);
        int[] absent = numberAbsent(column, values, distinct, codes);
        if (absent == null) {
            return null;
        }
        for (int number : absent) {
            append(column, values, distinct.firstRow(number));
        }
        return codes;
    }

    private int[] find(int column, StringList values, StringSet.Numbering distinct) {
        int[] codes = new int[distinct.count()];
        Arrays.setAll(codes, number -> find(column, values, distinct.firstRow(number)));
        return codes;
    }

    private int find(int column, StringList values, int index) {
        GrowingDictionary dictionary = byColumn.get(column);
        return dictionary == null ? GrowingDictionary.ABSENT : dictionary.find(values, index);
    }

    private int nextCode(int column) {
        GrowingDictionary dictionary = byColumn.get(column);
        return dictionary == null ? 0 : dictionary.size();
    }

    /** Gives the absent values the next codes, in sorted order, and lists them in that order; null if out of room. */
    private int @Nullable [] numberAbsent(int column, StringList values, StringSet.Numbering distinct, int[] codes) {
        int[] absent = new int[codes.length];
        int count = 0;
        long bytes = usedBytes;
        for (int number = 0; number < codes.length; number++) {
            if (codes[number] == GrowingDictionary.ABSENT) {
                absent[count++] = number;
                bytes += values.length(distinct.firstRow(number)) + ENTRY_BYTES;
            }
        }
        if (bytes > limitBytes) {
            return null;
        }
        absent = Arrays.copyOf(absent, count);
        values.sort(absent, distinct::firstRow);
        for (int i = 0, next = nextCode(column); i < count; i++) {
            codes[absent[i]] = next + i;
        }
        return absent;
    }

    private void append(int column, StringList values, int index) {
        byColumn.computeIfAbsent(column, _ -> new GrowingDictionary()).add(values, index);
        usedBytes = usedBytes + values.length(index) + ENTRY_BYTES;
    }

    /**
     * Prepares for a column of another file to be copied into this one as bytes, and returns whether it can be. It can
     * if it uses no shared dictionary, or if each of its codes stands for the same value here or is the next to be
     * given, and the new entries have room. Those entries are then added.
     */
    public synchronized boolean adopt(StringColumn source) {
        if (!(source.values instanceof SharedStrings shared)) {
            return true;
        }
        boolean[] used = usedCodes(shared);
        StringList values = new StringList();
        int next = nextCode(shared.column);
        int known = 0;
        for (int code = shared.least; code <= shared.greatest; code++) {
            if (used[code - shared.least]) {
                shared.dictionary().appendTo(code, values.data());
                values.endString();
                int here = find(shared.column, values, values.size() - 1);
                boolean isNext = here == GrowingDictionary.ABSENT && code == next + values.size() - 1 - known;
                if ((here != code && !isNext) || values.totalBytes() > limitBytes) {
                    return false;
                }
                known += isNext ? 0 : 1;
            }
        }
        if (usedBytes + values.totalBytes() - values.start(known) + (values.size() - known) * ENTRY_BYTES
                > limitBytes) {
            return false;
        }
        for (int index = known; index < values.size(); index++) {
            append(shared.column, values, index);
        }
        return true;
    }

    private static boolean[] usedCodes(SharedStrings shared) {
        long[] codes = new long[shared.size];
        shared.codes.decode(0, codes.length, codes);
        boolean[] used = new boolean[shared.greatest - shared.least + 1];
        for (long code : codes) {
            used[(int) code - shared.least] = true;
        }
        return used;
    }

    /** Writes the file's dictionaries, which may be none, and starts on those of the next. */
    public synchronized void finishFile(ByteSink out) {
        if (!byColumn.isEmpty()) {
            StringChooser entries = new ColumnWriter(effort, CodecSearch.learned(tradeoff)).strings();
            byColumn.forEach((column, dictionary) -> dictionary.writeTo(entries::plan, out.putVarint(column)));
        }
        byColumn.clear();
        usedBytes = 0;
    }
}
