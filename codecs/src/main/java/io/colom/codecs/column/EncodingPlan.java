package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import java.util.List;
import java.util.function.Consumer;

/** Bytes that have been priced, and are written only if they are chosen. */
public interface EncodingPlan {
    long sizeBytes();

    void writeTo(ByteSink out);

    /** The size, with the bytes that are slow to read counted for more. */
    double cost();

    static EncodingPlan of(long sizeBytes, Consumer<ByteSink> writer) {
        return new Priced(sizeBytes, (double) sizeBytes, writer);
    }

    /** The same bytes, at a higher cost. */
    static EncodingPlan weighted(EncodingPlan plan, double weight) {
        return new Priced(plan.sizeBytes(), plan.cost() * weight, plan::writeTo);
    }

    /** The one kind of plan that has no encoding of its own. */
    record Priced(long sizeBytes, double cost, Consumer<ByteSink> writer) implements EncodingPlan {
        @Override
        public void writeTo(ByteSink out) {
            writer.accept(out);
        }
    }

    /** The sink must not change before the plan is written. */
    static EncodingPlan of(ByteSink bytes) {
        return of(bytes.size(), out -> out.put(bytes));
    }

    /** One part after another. */
    static EncodingPlan of(List<EncodingPlan> parts) {
        long sizeBytes = 0;
        double cost = 0;
        for (EncodingPlan part : parts) {
            sizeBytes += part.sizeBytes();
            cost += part.cost();
        }
        return new Priced(sizeBytes, cost, out -> parts.forEach(part -> part.writeTo(out)));
    }

    static EncodingPlan of(EncodingPlan... parts) {
        return of(List.of(parts));
    }

    static EncodingPlan varint(long value) {
        return of(ByteSink.varintBytes(value), out -> out.putVarint(value));
    }

    static EncodingPlan signed(long value) {
        return varint(Words.zigzag(value));
    }

    static EncodingPlan string(ByteSink bytes) {
        return of(varint(bytes.size()), of(bytes));
    }
}
