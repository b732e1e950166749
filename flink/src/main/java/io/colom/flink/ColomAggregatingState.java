package io.colom.flink;

import java.io.IOException;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.runtime.state.internal.InternalAggregatingState;
import org.jspecify.annotations.Nullable;

/** Aggregating state: the serialized accumulator. */
final class ColomAggregatingState<K, N, I, A, O> extends AccumulatorState<K, N, I, A, O>
        implements InternalAggregatingState<K, N, I, A, O> {
    private final AggregateFunction<I, A, O> function;

    ColomAggregatingState(StateContext<K> context, KeyedState<N, A> state, AggregateFunction<I, A, O> function) {
        super(context, state);
        this.function = function;
    }

    @Override
    public @Nullable O get() throws IOException {
        A accumulator = getInternal();
        return accumulator == null ? null : function.getResult(accumulator);
    }

    @Override
    public void add(I value) throws IOException {
        A old = getInternal();
        updateInternal(function.add(value, old == null ? function.createAccumulator() : old));
    }

    @Override
    A merge(A one, A other) {
        return function.merge(one, other);
    }
}
