package io.colom.query.exec.operator;

import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.memory.Partitions;
import io.colom.query.memory.RowBuffer;
import io.colom.query.value.BlockBuilder;
import java.util.List;

/** One thread's consumer of an operator's rows. */
public interface Sink {
    /** Takes the rows that a frame is focused on. */
    void accept(Frame frame);

    /** Is called after the last rows. The sinks of one operator finish in parallel. */
    default void finish() {}

    /** Makes a sink that adds some terms of each row to a buffer. */
    static Sink into(RowBuffer buffer, List<Term> layout) {
        BlockBuilder builder = buffer.newBuilder();
        return new Sink() {
            @Override
            public void accept(Frame frame) {
                builder.add(frame.getAll(layout), frame.size());
            }

            @Override
            public void finish() {
                builder.flush();
            }
        };
    }

    /** Makes a sink that adds some terms of each row to its partition. */
    static Sink into(Partitions partitions, List<Term> layout) {
        Partitions.Writer writer = partitions.newWriter();
        return new Sink() {
            @Override
            public void accept(Frame frame) {
                writer.add(frame.getAll(layout), frame.size());
            }

            @Override
            public void finish() {
                writer.flush();
            }
        };
    }
}
