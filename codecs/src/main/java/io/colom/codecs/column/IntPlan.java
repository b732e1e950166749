package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteSink;
import java.util.function.Consumer;

/** One way to encode some integers, priced before it is written. It reads the values again when it is written. */
public final class IntPlan implements EncodingPlan {
    private final IntEncoding encoding;
    private final EncodingPlan payload;

    IntPlan(IntEncoding encoding, long payloadBytes, Consumer<ByteSink> payload) {
        this(encoding, EncodingPlan.of(payloadBytes, payload));
    }

    private IntPlan(IntEncoding encoding, EncodingPlan payload) {
        this.encoding = encoding;
        this.payload = payload;
    }

    static IntPlan of(IntEncoding encoding, EncodingPlan... parts) {
        return new IntPlan(encoding, EncodingPlan.of(parts));
    }

    /** The smallest plan among the candidates, where earlier ones win ties, or a linear one where that is exact. */
    public static IntPlan smallest(long[] values, int size, IntEncoding first, IntEncoding... others) {
        if (LinearColumn.fits(values, size)) {
            return LinearColumn.planFitting(values, size);
        }
        IntPlan best = first.plan(values, size);
        for (IntEncoding candidate : others) {
            IntPlan plan = candidate.plan(values, size);
            if (plan.sizeBytes() < best.sizeBytes()) {
                best = plan;
            }
        }
        return best;
    }

    /** Gives the size of the encoded column, or a few bytes more. */
    @Override
    public long sizeBytes() {
        return 1 + payload.sizeBytes();
    }

    @Override
    public double cost() {
        return 1 + payload.cost();
    }

    @Override
    public void writeTo(ByteSink out) {
        payload.writeTo(out.putByte(encoding.number()));
    }
}
