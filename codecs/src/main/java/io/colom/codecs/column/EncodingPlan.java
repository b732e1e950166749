package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import java.util.List;
import java.util.function.Consumer;

/** A candidate encoding, whose size and cost are known before it is written, so that only the chosen one need be. */
public interface EncodingPlan {
    long sizeBytes();

    void writeTo(ByteSink out);

    /** The size, with the bytes that are slow to read counted for more. */
    double cost();

    static EncodingPlan of(long sizeBytes, Consumer<ByteSink> writer) {
        return new Priced(sizeBytes, (double) sizeBytes, writer);
    }

    /** Gives a plan of the same bytes, whose cost is multiplied by {@code weight}. */
    static EncodingPlan weighted(EncodingPlan plan, double weight) {
        return new Priced(plan.sizeBytes(), plan.cost() * weight, plan::writeTo);
    }

    /** A plain plan: a size, a cost and a writer, with no encoding number of its own. */
    record Priced(long sizeBytes, double cost, Consumer<ByteSink> writer) implements EncodingPlan {
        @Override
        public void writeTo(ByteSink out) {
            writer.accept(out);
        }
    }

    /** Plans a copy of a sink's bytes. The sink must not change before the plan is written. */
    static EncodingPlan of(ByteSink bytes) {
        return of(bytes.size(), out -> out.put(bytes));
    }

    /** Concatenates plans, and adds up their sizes and costs. */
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
