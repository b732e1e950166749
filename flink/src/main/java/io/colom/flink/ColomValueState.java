package io.colom.flink;

import java.io.IOException;
import org.apache.flink.runtime.state.internal.InternalValueState;
import org.jspecify.annotations.Nullable;

/** Value state: the serialized value. */
final class ColomValueState<K, N, V> extends AbstractColomState<K, N, V> implements InternalValueState<K, N, V> {
    private final @Nullable V defaultValue;

    ColomValueState(StateContext<K> context, KeyedState<N, V> state, @Nullable V defaultValue) {
        super(context, state);
        this.defaultValue = defaultValue;
    }

    @Override
    public @Nullable V value() throws IOException {
        V value = read(key());
        return value == null && defaultValue != null ? getValueSerializer().copy(defaultValue) : value;
    }

    @Override
    public void update(@Nullable V value) throws IOException {
        if (value == null) {
            clear();
        } else {
            write(key(), value);
        }
    }
}
