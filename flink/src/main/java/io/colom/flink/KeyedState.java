package io.colom.flink;

import io.colom.Colom;
import io.colom.Keyspace;
import java.util.Objects;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.base.MapSerializer;
import org.apache.flink.api.common.typeutils.base.MapSerializerSnapshot;
import org.apache.flink.runtime.state.RegisteredKeyValueStateBackendMetaInfo;
import org.apache.flink.runtime.state.StateSnapshotTransformer.StateSnapshotTransformFactory;
import org.apache.flink.util.StateMigrationException;

/** A value, list, map, reducing or aggregating state. Its serializers change when a job registers it anew. */
final class KeyedState<N, V> implements StoredState {
    private final Keyspace keyspace;
    private RegisteredKeyValueStateBackendMetaInfo<N, V> metaInfo;
    private StateSnapshotTransformFactory<?> transform = StateSnapshotTransformFactory.noTransform();

    KeyedState(Colom db, String keyspaceName, RegisteredKeyValueStateBackendMetaInfo<N, V> metaInfo) {
        this.metaInfo = metaInfo;
        keyspace = type() == StateDescriptor.Type.LIST
                ? db.keyspace(keyspaceName, ListFormat.APPEND)
                : db.keyspace(keyspaceName);
    }

    @Override
    public Keyspace keyspace() {
        return keyspace;
    }

    @Override
    public RegisteredKeyValueStateBackendMetaInfo<N, V> metaInfo() {
        return metaInfo;
    }

    StateDescriptor.Type type() {
        return metaInfo.getStateType();
    }

    /** What a canonical savepoint does to each value, element or map value on its way out. */
    StateSnapshotTransformFactory<?> transform() {
        return transform;
    }

    void setTransform(StateSnapshotTransformFactory<?> forSavepoints) {
        transform = forSavepoints;
    }

    /** Lets the state be registered once more, as Flink's changelog backend does after it has replayed its log. */
    void allowSerializerUpgrades() {
        metaInfo = metaInfo.withSerializerUpgradesAllowed();
    }

    /**
     * Takes a job's serializers for a restored state, or throws if they cannot read it.
     *
     * @return whether the stored values must be migrated to them
     */
    boolean adoptSerializers(TypeSerializer<N> namespaceSerializer, StateDescriptor<?, V> descriptor)
            throws StateMigrationException {
        metaInfo.checkStateMetaInfo(descriptor);
        TypeSerializer<N> oldNamespaceSerializer = metaInfo.getNamespaceSerializer();
        if (!Serializers.readsAsIs(metaInfo.updateNamespaceSerializer(namespaceSerializer))) {
            throw Serializers.mismatch("namespace", metaInfo.getName(), namespaceSerializer, oldNamespaceSerializer);
        }
        TypeSerializer<V> old = metaInfo.getStateSerializer();
        TypeSerializerSchemaCompatibility<V> compatibility = metaInfo.updateStateSerializer(descriptor.getSerializer());
        if (compatibility.isIncompatible()) {
            throw Serializers.mismatch("state", metaInfo.getName(), descriptor.getSerializer(), old);
        }
        if (compatibility.isCompatibleAfterMigration() && type() == StateDescriptor.Type.MAP) {
            checkMapKeysStay((MapSerializer<?, ?>) metaInfo.getStateSerializer());
        }
        return compatibility.isCompatibleAfterMigration();
    }

    @SuppressWarnings("unchecked") // The snapshot is of the same state's serializer.
    private <E> void checkMapKeysStay(MapSerializer<E, ?> current) throws StateMigrationException {
        MapSerializerSnapshot<E, ?> old =
                (MapSerializerSnapshot<E, ?>) Objects.requireNonNull(metaInfo.getPreviousStateSerializerSnapshot());
        TypeSerializer<E> keys = current.getKeySerializer();
        if (!Serializers.readsAsIs(
                keys.snapshotConfiguration().resolveSchemaCompatibility(old.getKeySerializerSnapshot()))) {
            throw new StateMigrationException("the keys of map state '" + metaInfo.getName()
                    + "' have another schema than before, and only its values can be migrated");
        }
    }
}
