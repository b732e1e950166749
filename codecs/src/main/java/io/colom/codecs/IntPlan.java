package io.colom.codecs;

import java.util.function.Consumer;

/** One way to encode some integers, priced before it is written. It reads the values again when it is written. */
public final class IntPlan {
    private final IntEncoding encoding;
    private final long payloadBytes;
    private final Consumer<ByteSink> payload;

    IntPlan(IntEncoding encoding, long payloadBytes, Consumer<ByteSink> payload) {
        this.encoding = encoding;
        this.payloadBytes = payloadBytes;
        this.payload = payload;
    }

    /** The smallest plan among the candidates, where earlier ones win ties, or a linear one where that is exact. */
    public static IntPlan smallest(long[] values, int size, IntEncoding first, IntEncoding... others) {
        if (LinearColumn.fits(values, size)) {
            return LinearColumn.planFitting(values, size);
        }
        IntPlan best = first.plan(values, size);
        for (IntEncoding candidate : others) {
            IntPlan plan = candidate.plan(values, size);
            if (plan.payloadBytes < best.payloadBytes) {
                best = plan;
            }
        }
        return best;
    }

    /** The size of the column, with its varints counted at their longest. */
    public long sizeBytes() {
        return 1 + payloadBytes;
    }

    public void writeTo(ByteSink out) {
        payload.accept(out.putByte(encoding.number()));
    }
}
