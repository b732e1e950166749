package io.colom.codecs.choose;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Lz4Encoder;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.SymbolEncoder;
import io.colom.codecs.column.BlobColumn;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.IntPlan;
import io.colom.codecs.column.Logarithms;
import org.jspecify.annotations.Nullable;

/** Encodes byte strings as a {@link BlobColumn}, choosing the encoding from a sample. Reusable, by one thread. */
public final class BlobColumnWriter {
    private static final int MAX_DICTIONARY_BYTES = 8 << 10;
    private static final int MAX_DICTIONARY_PIECE_BYTES = 1 << 10;
    private static final int SAMPLE_VALUES = 16;
    private static final int MAX_SAMPLE_PIECE_BYTES = 4 << 10;

    /** The fewest bytes of values that repay a symbol table. */
    private static final int LEAST_SYMBOL_BYTES = 8 << 10;

    /** The entropy, in bits a byte, below which values count as text. In others, symbols slowly find nothing. */
    private static final double MAX_TEXT_BITS = 6;

    private static final int ENTROPY_SAMPLES = 1 << 10;

    private final Lz4Encoder encoder = new Lz4Encoder();
    private final ByteSink dictionary = new ByteSink();
    private final ByteSink compressed = new ByteSink();
    private final SymbolMemory symbols = new SymbolMemory();
    private final Backoff symbolTrials = new Backoff();
    private @Nullable SymbolEncoder symbolEncoder;
    private long[] offsets = new long[0];
    private long[] lengths = new long[0];

    /** Appends the column's header, and returns its data, which is valid until the writer or the values change. */
    public ByteSink write(StringList values, boolean mayCompress, ByteSink header) {
        if (!mayCompress) {
            return writePlain(values, header);
        }
        double lz4Ratio = chooseDictionary(values);
        if (looksLikeText(values)
                && symbolTrials.isDue()
                && symbolTrials.record(trySymbols(values, lz4Ratio, header))) {
            return compressed;
        }
        return writeLz4(values, lz4Ratio, header);
    }

    /** Writes a column as {@link #write} does, but chooses only between LZ4 and plain. */
    ByteSink writeLz4(StringList values, ByteSink header) {
        return writeLz4(values, chooseDictionary(values), header);
    }

    private ByteSink writeLz4(StringList values, double sampleRatio, ByteSink header) {
        if (sampleRatio > 7.0 / 8 || !compressAll(values)) {
            return writePlain(values, header);
        }
        writeHead(BlobColumn.LZ4, values.size(), header);
        header.putVarint(dictionary.size()).put(dictionary);
        return compressed;
    }

    private static ByteSink writePlain(StringList values, ByteSink header) {
        planOffsets(values.offsets(), values.size()).writeTo(header.putByte(BlobColumn.PLAIN));
        return values.data();
    }

    private void writeHead(int encoding, int size, ByteSink header) {
        planOffsets(offsets, size).writeTo(header.putByte(encoding));
        IntPlan.smallest(lengths, size, IntEncoding.FRAME_OF_REFERENCE).writeTo(header);
    }

    private static boolean looksLikeText(StringList values) {
        int totalBytes = values.totalBytes();
        if (totalBytes < LEAST_SYMBOL_BYTES || totalBytes > Lz4Encoder.MAX_INPUT_BYTES) {
            return false;
        }
        int[] counts = new int[1 << Byte.SIZE];
        for (int i = 0; i < ENTROPY_SAMPLES; i++) {
            counts[values.array()[((i * 0x9E3779B1) >>> 1) % totalBytes] & 0xFF]++;
        }
        return Logarithms.entropy(counts, counts.length, ENTROPY_SAMPLES) < MAX_TEXT_BITS;
    }

    /** Writes the header, and leaves the data in {@link #compressed}, if symbols beat LZ4 and save enough. */
    private boolean trySymbols(StringList values, double lz4Ratio, ByteSink header) {
        SymbolEncoder coder = symbolEncoder == null ? new SymbolEncoder() : symbolEncoder;
        symbolEncoder = coder;
        StringList codes = new StringList();
        symbols.encode(values, coder, codes);
        long codeBytes = (long) codes.totalBytes() + coder.tableBytes();
        if (!Lz4Encoder.savesEnough(values.totalBytes(), codeBytes)
                || (double) codeBytes > lz4Ratio * values.totalBytes() + dictionary.size()) {
            return false;
        }
        startData(values.size());
        for (int i = 0; i < values.size(); i++) {
            compressed.put(codes.array(), codes.start(i), codes.length(i));
            endValue(values, i);
        }
        writeHead(BlobColumn.SYMBOLS, values.size(), header);
        coder.writeTable(header);
        return true;
    }

    private static IntPlan planOffsets(long[] offsets, int size) {
        return IntPlan.smallest(offsets, size + 1, IntEncoding.LECO_FIXED, IntEncoding.BIT_PACKED);
    }

    /** Sets up the LZ4 encoder with a dictionary if that helps on a sample, and returns the sample's ratio. */
    private double chooseDictionary(StringList values) {
        if (values.totalBytes() == 0) {
            return 1;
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
            return alone;
        }
        return helped;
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

    private void startData(int size) {
        if (lengths.length < size) {
            offsets = new long[size + 1];
            lengths = new long[size];
        }
        compressed.clear();
    }

    /** Ends a value whose codes were just appended. If they are no shorter than it, the value replaces them. */
    private void endValue(StringList values, int index) {
        int length = values.length(index);
        if (compressed.size() - offsets[index] >= length) {
            compressed.truncate((int) offsets[index]);
            compressed.put(values.array(), values.start(index), length);
        }
        lengths[index] = length;
        offsets[index + 1] = compressed.size();
    }

    private boolean compressAll(StringList values) {
        startData(values.size());
        for (int i = 0; i < values.size(); i++) {
            if (values.length(i) > Lz4Encoder.MAX_INPUT_BYTES) {
                return false;
            }
            encoder.compressValue(values.array(), values.start(i), values.end(i), compressed);
            endValue(values, i);
        }
        return Lz4Encoder.savesEnough(values.totalBytes(), (long) compressed.size() + dictionary.size());
    }
}
