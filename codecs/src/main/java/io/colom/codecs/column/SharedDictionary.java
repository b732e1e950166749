package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.Selection;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * MOP: the mostly order-preserving dictionary that one column's batches share. Thread-safe, and read in place.
 *
 * <p>A value keeps the code that it got when it arrived. A stretch of codes whose values ascend is a zone, in which a
 * range of values is a range of codes; a value that arrives out of order begins the next. No codes are left free for
 * such latecomers, since every row would pay for the wider codes.
 *
 * <pre>
 * varint   n
 * column   places   for each code, the place of its value among the entries
 * strings  entries  ascending; one column for every 4,096
 *
 * batches {"b", "d"} and {"a", "d", "e"} give the codes b, d, a, e: two zones, and places {1, 2, 0, 3}
 * </pre>
 */
public final class SharedDictionary {
    public static final int PAGE_ENTRIES = Selection.MAX_ROWS;

    /** The most zones that are tracked. The codes after them count as disordered. */
    private static final int MAX_ZONES = 8;

    final int size;
    final int sizeBytes;

    private final char[] places;
    private final int[] zoneEnds;
    private final Strings[] pages;

    /** The values by code, once decoded. Held weakly, so that they take nothing from the memory budget. */
    private volatile WeakReference<@Nullable StringList> decoded = new WeakReference<>(null);

    SharedDictionary(ByteScanner in, int maxEntries) {
        long start = in.position();
        size = in.getCount(maxEntries);
        places = readPlaces(IntColumn.read(in, size));
        zoneEnds = findZones(places);
        pages = new Strings[Math.ceilDiv(size, PAGE_ENTRIES)];
        Arrays.setAll(pages, page -> Strings.read(in, Math.min(PAGE_ENTRIES, size - page * PAGE_ENTRIES)));
        sizeBytes = (int) (in.position() - start);
    }

    private static char[] readPlaces(IntColumn column) {
        IntReader reader = new IntReader();
        reader.bind(column);
        char[] places = new char[column.size];
        for (int code = 0; code < places.length; code++) {
            long place = reader.get(code);
            if (place < 0 || place >= places.length) {
                throw new MalformedDataException("a code has no place in its dictionary");
            }
            places[code] = (char) place;
        }
        return places;
    }

    private static int[] findZones(char[] places) {
        int[] ends = new int[MAX_ZONES];
        int zones = 0;
        for (int end = 1; end <= places.length && zones < MAX_ZONES; end++) {
            if (end == places.length || places[end] < places[end - 1]) {
                ends[zones++] = end;
            }
        }
        return Arrays.copyOf(ends, zones);
    }

    int zones() {
        return zoneEnds.length;
    }

    /** The first code of a zone; or, given the number of zones, the first of the disordered ones. */
    int zoneStart(int zone) {
        return zone == 0 ? 0 : zoneEnds[zone - 1];
    }

    /** Finds the first code of a zone whose entry's place is at least {@code place}, or the zone's end. */
    int firstCodeFrom(int zone, int place) {
        if (place >= size) {
            return zoneEnds[zone];
        }
        int found = Arrays.binarySearch(places, zoneStart(zone), zoneEnds[zone], (char) place);
        return found < 0 ? ~found : found;
    }

    int placeOf(int code) {
        return places[code];
    }

    /** How many entries are less than a bound. */
    int placesBelow(byte[] bound, ByteSink entry) {
        int low = 0;
        int high = size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            entry.truncate(0);
            appendEntry(middle, entry);
            if (Arrays.compareUnsigned(entry.array(), 0, entry.size(), bound, 0, bound.length) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    public void appendTo(int code, ByteSink out) {
        appendEntry(places[code], out);
    }

    private void appendEntry(int place, ByteSink out) {
        pages[place / PAGE_ENTRIES].appendTo(place % PAGE_ENTRIES, out);
    }

    /**
     * Gives every value by code, read-only. If they are not cached, decodes them if {@code make}, or else gives null.
     */
    @Nullable
    StringList values(boolean make) {
        StringList values = decoded.get();
        if (values == null && make) {
            values = new StringList();
            for (int code = 0; code < size; code++) {
                appendTo(code, values.data());
                values.endString();
                if (values.totalBytes() > SharedDictionaries.MAX_BYTES) {
                    throw new MalformedDataException("a dictionary is larger than any that is written");
                }
            }
            decoded = new WeakReference<>(values);
        }
        return values;
    }
}
