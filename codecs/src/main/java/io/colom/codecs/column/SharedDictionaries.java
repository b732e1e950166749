package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import java.util.HashMap;
import java.util.Map;

/**
 * The {@link SharedDictionary} of each column of a file that has one. Thread-safe; a {@code DictionaryPool} writes it.
 *
 * <pre>
 * until its end:  varint column, then its dictionary
 * </pre>
 */
public final class SharedDictionaries {
    /** The most bytes that the values of all of a file's dictionaries take; and below, the most entries. */
    public static final int MAX_BYTES = 512 << 10;

    public static final int MAX_ENTRIES = 1 << Character.SIZE;

    public static final SharedDictionaries NONE = new SharedDictionaries(new ByteScanner(Bytes.EMPTY, 0, 0));

    private static final int DICTIONARY_HEAP_BYTES = 200;

    private final Map<Integer, SharedDictionary> byColumn = new HashMap<>();
    private final int heapBytes;

    public SharedDictionaries(ByteScanner in) {
        int entries = 0;
        while (in.remaining() > 0) {
            int column = in.getCount(Integer.MAX_VALUE);
            SharedDictionary dictionary = new SharedDictionary(in, MAX_ENTRIES - entries);
            byColumn.put(column, dictionary);
            entries += dictionary.size;
        }
        heapBytes = (int) in.heapBytes() + DICTIONARY_HEAP_BYTES * byColumn.size() + Character.BYTES * entries;
    }

    /** Estimates the heap that the opened dictionaries keep. */
    public int heapBytes() {
        return heapBytes;
    }

    /** Gives the bytes that a column's dictionary takes in the file, or zero if it has none. */
    public int sizeBytes(int column) {
        SharedDictionary dictionary = byColumn.get(column);
        return dictionary == null ? 0 : dictionary.sizeBytes;
    }

    SharedDictionary of(int column) {
        SharedDictionary dictionary = byColumn.get(column);
        if (dictionary == null) {
            throw new MalformedDataException("a column leans on a dictionary that its file lacks");
        }
        return dictionary;
    }
}
