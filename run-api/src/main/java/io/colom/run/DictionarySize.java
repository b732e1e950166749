package io.colom.run;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.column.SharedDictionaries;

/**
 * The room that a file's shared dictionaries take. It is stored as two varints.
 *
 * @param fileBytes between the blocks and the index
 * @param heapBytes about what they keep on the heap once they are opened
 */
public record DictionarySize(int fileBytes, int heapBytes) {
    static final DictionarySize NONE = new DictionarySize(0, 0);

    /** The largest size that decoding accepts: far more than a writer allows itself. */
    private static final int MAX_BYTES = 32 << 20;

    static DictionarySize of(ByteSink encoded) {
        ByteScanner in = new ByteScanner(encoded.array(), 0, encoded.size());
        return new DictionarySize(encoded.size(), new SharedDictionaries(in).heapBytes());
    }

    void encode(ByteSink out) {
        out.putVarint(fileBytes).putVarint(heapBytes);
    }

    static DictionarySize decode(ByteScanner in, long indexOffset) {
        return new DictionarySize(in.getCount(Math.min(indexOffset, MAX_BYTES)), in.getCount(MAX_BYTES));
    }
}
