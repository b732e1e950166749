package io.colom.flink;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.runtime.state.internal.InternalListState;
import org.jspecify.annotations.Nullable;

/** List state, in the {@link ListFormat}. Adding writes a merge operand, and so costs the same however long it is. */
final class ColomListState<K, N, E> extends AbstractColomState<K, N, List<E>> implements InternalListState<K, N, E> {
    ColomListState(StateContext<K> context, KeyedState<N, List<E>> state) {
        super(context, state);
    }

    private TypeSerializer<E> elementSerializer() {
        return ListFormat.elementSerializer(getValueSerializer());
    }

    @Override
    public @Nullable Iterable<E> get() throws IOException {
        return getInternal();
    }

    @Override
    public @Nullable List<E> getInternal() throws IOException {
        // Lists may outgrow the shared buffer, and then their operands would be joined twice.
        byte[] stored = keyspace.get(key());
        return stored == null ? null : ListFormat.read(new DataInputDeserializer(stored), elementSerializer());
    }

    @Override
    public void add(E element) throws IOException {
        OutputBuffer out = context.output();
        elementSerializer().serialize(Objects.requireNonNull(element, "a list state cannot hold null"), out);
        keyspace.merge(key(), out.bytes());
    }

    @Override
    public void addAll(List<E> elements) throws IOException {
        if (!Objects.requireNonNull(elements, "the list is null").isEmpty()) {
            keyspace.merge(key(), serialize(elements));
        }
    }

    @Override
    public void update(List<E> elements) throws IOException {
        updateInternal(elements);
    }

    @Override
    public void updateInternal(List<E> elements) throws IOException {
        if (Objects.requireNonNull(elements, "the list is null").isEmpty()) {
            clear();
        } else {
            keyspace.put(key(), serialize(elements));
        }
    }

    private byte[] serialize(List<E> elements) throws IOException {
        OutputBuffer out = context.output();
        ListFormat.write(elements, elementSerializer(), out);
        return out.bytes();
    }

    @Override
    public void mergeNamespaces(N target, @Nullable Collection<N> sources) throws IOException {
        for (N source : sources == null ? List.<N>of() : sources) {
            byte[] elements = source == null ? null : keyspace.get(keyOf(source));
            if (elements != null) {
                keyspace.delete(keyOf(source));
                keyspace.merge(keyOf(target), elements);
            }
        }
    }
}
