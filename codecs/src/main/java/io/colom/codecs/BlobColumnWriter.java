package io.colom.codecs;

/** Encodes byte strings as a {@link BlobColumn}, choosing the encoding from a sample. Reusable, by one thread. */
public final class BlobColumnWriter {
    private static final int MAX_DICTIONARY_BYTES = 8 << 10;
    private static final int MAX_DICTIONARY_PIECE_BYTES = 1 << 10;
    private static final int SAMPLE_VALUES = 16;
    private static final int MAX_SAMPLE_PIECE_BYTES = 4 << 10;

    private final Lz4Encoder encoder = new Lz4Encoder();
    private final ByteSink dictionary = new ByteSink();
    private final ByteSink compressed = new ByteSink();
    private long[] offsets = new long[0];
    private long[] lengths = new long[0];

    /** Appends the column's header, and returns its data, which is valid until the writer or the values change. */
    public ByteSink write(StringList values, boolean mayCompress, ByteSink header) {
        int size = values.size();
        if (!mayCompress || !chooseDictionary(values) || !compressAll(values)) {
            planOffsets(values.offsets(), size).writeTo(header.putByte(BlobColumn.PLAIN));
            return values.data();
        }
        planOffsets(offsets, size).writeTo(header.putByte(BlobColumn.LZ4));
        IntPlan.smallest(lengths, size, IntEncoding.FRAME_OF_REFERENCE).writeTo(header);
        header.putVarint(dictionary.size()).put(dictionary);
        return compressed;
    }

    private static IntPlan planOffsets(long[] offsets, int size) {
        return IntPlan.smallest(offsets, size + 1, IntEncoding.LECO_FIXED, IntEncoding.BIT_PACKED);
    }

    /** Leaves the encoder with a dictionary or without, whichever suits a sample; false if neither saves enough. */
    private boolean chooseDictionary(StringList values) {
        if (values.totalBytes() == 0) {
            return false;
        }
        int pieceBytes = Math.clamp(values.totalBytes() / values.size(), 1, MAX_DICTIONARY_PIECE_BYTES);
        int pieces = Math.min(MAX_DICTIONARY_BYTES, values.totalBytes() / 16) / pieceBytes;
        // An even stride keeps the dictionary's values out of the sample, which takes odd ones.
        int stride = Math.max(2, values.size() / Math.max(1, pieces) & ~1);
        dictionary.clear();
        for (int i = 0; i < values.size() && i / stride < pieces; i += stride) {
            int room = Math.min(MAX_DICTIONARY_PIECE_BYTES, MAX_DICTIONARY_BYTES - dictionary.size());
            dictionary.put(values.array(), values.start(i), Math.min(values.length(i), room));
        }

        encoder.useDictionary(dictionary.array(), 0);
        double alone = sampleRatio(values);
        encoder.useDictionary(dictionary.array(), dictionary.size());
        double helped = sampleRatio(values);
        if (helped > alone * 7 / 8) {
            dictionary.clear();
            encoder.useDictionary(dictionary.array(), 0);
        }
        return Math.min(alone, helped) <= 7.0 / 8;
    }

    private double sampleRatio(StringList values) {
        compressed.clear();
        long rawBytes = 0;
        int stride = Math.max(2, values.size() / SAMPLE_VALUES & ~1);
        for (int i = Math.min(1, values.size() - 1); i < values.size(); i += stride) {
            int length = Math.min(values.length(i), MAX_SAMPLE_PIECE_BYTES);
            encoder.compressValue(values.array(), values.start(i), values.start(i) + length, compressed);
            rawBytes += length;
        }
        // A sample of empty values says nothing, so let the full attempt decide.
        return rawBytes == 0 ? 0 : (double) compressed.size() / rawBytes;
    }

    private boolean compressAll(StringList values) {
        int size = values.size();
        if (lengths.length < size) {
            offsets = new long[size + 1];
            lengths = new long[size];
        }
        compressed.clear();
        for (int i = 0; i < size; i++) {
            int start = compressed.size();
            int length = values.length(i);
            if (length > Lz4Encoder.MAX_INPUT_BYTES) {
                return false;
            }
            encoder.compressValue(values.array(), values.start(i), values.end(i), compressed);
            if (compressed.size() - start >= length) {
                compressed.truncate(start);
                compressed.put(values.array(), values.start(i), length);
            }
            lengths[i] = length;
            offsets[i + 1] = compressed.size();
        }
        return Lz4Encoder.savesEnough(values.totalBytes(), (long) compressed.size() + dictionary.size());
    }
}
