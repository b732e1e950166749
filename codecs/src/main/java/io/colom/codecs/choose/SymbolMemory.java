package io.colom.codecs.choose;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.SymbolEncoder;
import java.util.List;

/** One column's symbols. Learning takes milliseconds, so they are kept for many batches, unless they stop fitting. */
final class SymbolMemory {
    private static final int BATCHES_PER_TABLE = 256;
    private static final double TOLERATED_DRIFT = 1.1;

    private List<SymbolEncoder.Symbol> symbols = List.of();

    /** What they made of the batch that they were learned from. */
    private double ratio;

    private int batchesLeft;

    /** Replaces what {@code out} holds with the codes of the values, and leaves their table in use. */
    void encode(StringList values, SymbolEncoder encoder, StringList out) {
        boolean fresh = batchesLeft-- > 0;
        if (fresh) {
            encoder.use(symbols);
            encoder.encode(values, out);
        }
        if (!fresh || out.totalBytes() > values.totalBytes() * ratio * TOLERATED_DRIFT) {
            symbols = encoder.learn(values);
            encoder.encode(values, out);
            ratio = (double) out.totalBytes() / Math.max(1, values.totalBytes());
            batchesLeft = BATCHES_PER_TABLE;
        }
    }
}
