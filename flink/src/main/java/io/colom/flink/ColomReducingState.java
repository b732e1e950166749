package io.colom.flink;

import java.io.IOException;
import org.apache.flink.api.common.functions.ReduceFunction;
import org.apache.flink.runtime.state.internal.InternalReducingState;
import org.jspecify.annotations.Nullable;

/** Reducing state: the serialized result so far. */
final class ColomReducingState<K, N, V> extends AccumulatorState<K, N, V, V, V>
        implements InternalReducingState<K, N, V> {
    private final ReduceFunction<V> function;

    ColomReducingState(StateContext<K> context, KeyedState<N, V> state, ReduceFunction<V> function) {
        super(context, state);
        this.function = function;
    }

    @Override
    public @Nullable V get() throws IOException {
        return getInternal();
    }

    @Override
    public void add(V value) throws Exception {
        V old = getInternal();
        updateInternal(old == null ? value : function.reduce(old, value));
    }

    @Override
    V merge(V one, V other) throws Exception {
        return function.reduce(one, other);
    }
}
