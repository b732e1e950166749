package io.colom.flink;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.apache.flink.runtime.state.internal.InternalMergingState;
import org.jspecify.annotations.Nullable;

/**
 * A state that folds its inputs into one serialized accumulator: what reducing and aggregating state have in common.
 */
abstract class AccumulatorState<K, N, I, A, O> extends AbstractColomState<K, N, A>
        implements InternalMergingState<K, N, I, A, O> {
    AccumulatorState(StateContext<K> context, KeyedState<N, A> state) {
        super(context, state);
    }

    abstract A merge(A one, A other) throws Exception;

    @Override
    public final @Nullable A getInternal() throws IOException {
        return read(key());
    }

    /** Takes null for no accumulator, which a time to live makes of one that has expired. */
    @Override
    public final void updateInternal(@Nullable A accumulator) throws IOException {
        if (accumulator == null) {
            clear();
        } else {
            write(key(), accumulator);
        }
    }

    /** Merges the sources in their order and the target last, as RocksDB's backend does, for the same results. */
    @Override
    public final void mergeNamespaces(N target, @Nullable Collection<N> sources) throws Exception {
        A merged = null;
        for (N source : sources == null ? List.<N>of() : sources) {
            A accumulator = source == null ? null : read(keyOf(source));
            if (accumulator != null) {
                keyspace.delete(keyOf(source));
                merged = merged == null ? accumulator : merge(merged, accumulator);
            }
        }
        if (merged != null) {
            setCurrentNamespace(target);
            A own = getInternal();
            updateInternal(own == null ? merged : merge(merged, own));
        }
    }
}
