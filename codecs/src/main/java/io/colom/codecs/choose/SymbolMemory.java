package io.colom.codecs.choose;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.SymbolEncoder;
import java.util.List;

/** Keeps one column's symbol table for many batches, unless it stops fitting, since learning takes milliseconds. */
final class SymbolMemory {
    private static final int BATCHES_PER_TABLE = 256;
    private static final double TOLERATED_DRIFT = 1.1;

    private List<SymbolEncoder.Symbol> symbols = List.of();

    /** The symbols' compression ratio on the batch that they were learned from. */
    private double ratio;

    private int batchesLeft;

    /** Replaces what {@code out} holds with the codes of the values, and leaves their table in use. */
    void encode(StringList values, SymbolEncoder encoder, StringList out) {
        boolean reusable = batchesLeft-- > 0;
        if (reusable) {
            encoder.use(symbols);
            encoder.encode(values, out);
        }
        if (!reusable || out.totalBytes() > values.totalBytes() * ratio * TOLERATED_DRIFT) {
            symbols = encoder.learn(values);
            encoder.encode(values, out);
            ratio = (double) out.totalBytes() / Math.max(1, values.totalBytes());
            batchesLeft = BATCHES_PER_TABLE;
        }
    }
}
