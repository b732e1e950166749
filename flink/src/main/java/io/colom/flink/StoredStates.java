package io.colom.flink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.Colom;
import io.colom.Keyspace;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.runtime.state.RegisteredKeyValueStateBackendMetaInfo;
import org.apache.flink.runtime.state.RegisteredPriorityQueueStateBackendMetaInfo;
import org.apache.flink.runtime.state.metainfo.StateMetaInfoSnapshot;
import org.apache.flink.runtime.state.ttl.TtlTimeProvider;
import org.apache.flink.util.StateMigrationException;
import org.jspecify.annotations.Nullable;

/** The states and timer queues of one backend, by name, each in a keyspace of its own. For one thread. */
final class StoredStates {
    private static final String KEYSPACE_PREFIX = "state/";
    private static final Pattern PLAIN_NAME = Pattern.compile("[ -~]{0,200}");

    private final Colom db;
    private final KeyGroups groups;
    private final TtlTimeProvider time;
    private final Map<String, StoredState> byName = new LinkedHashMap<>();

    StoredStates(Colom db, KeyGroups groups, TtlTimeProvider time) {
        this.db = db;
        this.groups = groups;
        this.time = time;
    }

    static boolean holdsState(String keyspace) {
        return keyspace.startsWith(KEYSPACE_PREFIX);
    }

    /** Flink allows any name, and the store does not, so an unusual one is replaced by its hash. */
    private static String keyspaceNameOf(String name) {
        boolean isPlain = PLAIN_NAME.matcher(name).matches();
        return KEYSPACE_PREFIX + (isPlain ? name : UUID.nameUUIDFromBytes(name.getBytes(UTF_8)));
    }

    List<StoredState> all() {
        return List.copyOf(byName.values());
    }

    List<StateMetaInfoSnapshot> snapshotMetaInfo() {
        return byName.values().stream()
                .map(state -> state.metaInfo().snapshot())
                .toList();
    }

    @SuppressWarnings("unchecked") // Flink's callers know the type of the namespace.
    <N> @Nullable KeyedState<N, ?> find(String name) {
        return byName.get(name) instanceof KeyedState<?, ?> state ? (KeyedState<N, ?>) state : null;
    }

    /** Adds a state that a snapshot names, unless an earlier snapshot did, and gives its keyspace. */
    Keyspace restore(StateMetaInfoSnapshot snapshot) {
        return byName.computeIfAbsent(snapshot.getName(), name -> restored(name, snapshot))
                .keyspace();
    }

    private StoredState restored(String name, StateMetaInfoSnapshot snapshot) {
        return switch (RegisteredKeyValueStateBackendMetaInfo.fromMetaInfoSnapshot(snapshot)) {
            case RegisteredKeyValueStateBackendMetaInfo<?, ?> info -> new KeyedState<>(db, keyspaceNameOf(name), info);
            case RegisteredPriorityQueueStateBackendMetaInfo<?> info ->
                new StoredTimers<>(db.keyspace(keyspaceNameOf(name)), info);
            default -> throw new IllegalArgumentException("'" + name + "' is not keyed state");
        };
    }

    /**
     * Registers a job's state. A restored one is rewritten if its serializer or its time to live has changed.
     *
     * @param provisional whether the descriptor only stands in for the job's, which will be registered later
     */
    @SuppressWarnings("unchecked") // The serializers are checked against those of the restored state.
    <N, V> KeyedState<N, V> register(
            TypeSerializer<N> namespaceSerializer, StateDescriptor<?, V> descriptor, boolean provisional)
            throws IOException, StateMigrationException {
        String name = descriptor.getName();
        StoredState known = byName.get(name);
        Duration retention = Retention.of(descriptor.getTtlConfig());
        KeyedState<N, V> state;
        if (known == null) {
            state = new KeyedState<>(
                    db,
                    keyspaceNameOf(name),
                    new RegisteredKeyValueStateBackendMetaInfo<>(
                            descriptor.getType(), name, namespaceSerializer, descriptor.getSerializer()));
            byName.put(name, state);
            if (retention != null) {
                state.keyspace().setTimeToLive(retention);
            }
        } else if (known instanceof KeyedState<?, ?> restored) {
            state = (KeyedState<N, V>) restored;
            boolean migrates = state.adoptSerializers(namespaceSerializer, descriptor);
            if (migrates
                    || (!provisional
                            && !Objects.equals(retention, state.keyspace().timeToLive()))) {
                StateRewriter.rewrite(state, migrates, retention, time);
            }
        } else {
            throw new StateMigrationException("'" + name + "' holds timers, and cannot be used for other state");
        }
        if (provisional) {
            state.allowSerializerUpgrades();
        }
        return state;
    }

    /** Registers a job's queue of timers. A restored one is rewritten if its serializer needs that. */
    @SuppressWarnings("unchecked") // The serializer is checked against that of the restored queue.
    <T> StoredTimers<T> registerTimers(String name, TypeSerializer<T> serializer)
            throws IOException, StateMigrationException {
        StoredState known = byName.get(name);
        RegisteredPriorityQueueStateBackendMetaInfo<T> info;
        if (known == null) {
            info = new RegisteredPriorityQueueStateBackendMetaInfo<>(name, serializer);
        } else if (known instanceof StoredTimers<?> restored) {
            info = (RegisteredPriorityQueueStateBackendMetaInfo<T>)
                    restored.metaInfo().withSerializerUpgradesAllowed();
            TypeSerializer<T> old = info.getElementSerializer();
            TypeSerializerSchemaCompatibility<T> compatibility = info.updateElementSerializer(serializer);
            if (compatibility.isIncompatible()) {
                throw Serializers.mismatch("timer", name, serializer, old);
            } else if (compatibility.isCompatibleAfterMigration()) {
                StateRewriter.rewriteTimers(known.keyspace(), groups, old, serializer);
            }
        } else {
            throw new StateMigrationException("'" + name + "' holds other state, and cannot be used for timers");
        }
        StoredTimers<T> timers = new StoredTimers<>(db.keyspace(keyspaceNameOf(name)), info);
        byName.put(name, timers);
        return timers;
    }
}
