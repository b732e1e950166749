package io.colom.flink;

import io.colom.BulkLoad;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Keyspace;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.MapSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.runtime.state.ttl.TtlAwareSerializer;
import org.apache.flink.runtime.state.ttl.TtlTimeProvider;
import org.jspecify.annotations.Nullable;

/** Writes a restored state anew, as one bulk load, for a new serializer or a new time to live. */
final class StateRewriter {
    private StateRewriter() {}

    private interface EntryRewrite {
        void into(BulkLoad load, byte[] key, byte[] value) throws IOException;
    }

    private interface ValueMigration {
        void migrate(DataInputDeserializer in, DataOutputView out) throws IOException;
    }

    /**
     * Rewrites a state whose meta info has the new serializer by now. Each entry gets its expiry from Flink's own
     * stamp, so restoring does not lengthen its life.
     */
    static void rewrite(KeyedState<?, ?> state, boolean migrates, @Nullable Duration retention, TtlTimeProvider time)
            throws IOException {
        ValueMigration migration = migrates ? migrationOf(state, time) : null;
        DataOutputSerializer out = new DataOutputSerializer(256);
        state.keyspace().setTimeToLive(retention);
        replaceAll(state.keyspace(), (load, key, stored) -> {
            byte[] value = stored;
            if (migration != null) {
                out.clear();
                migration.migrate(new DataInputDeserializer(stored), out);
                value = out.getCopyOfBuffer();
            }
            if (retention == null) {
                load.put(key, value);
            } else {
                long lastAccess = Retention.lastAccessMillis(state, value, time.currentTimestamp());
                load.put(key, value, Instant.ofEpochMilli(lastAccess).plus(retention));
            }
        });
    }

    static <T> void rewriteTimers(Keyspace keyspace, KeyGroups groups, TypeSerializer<T> old, TypeSerializer<T> current)
            throws IOException {
        int prefixBytes = groups.prefixBytes();
        DataOutputSerializer out = new DataOutputSerializer(256);
        replaceAll(keyspace, (load, key, value) -> {
            out.clear();
            out.write(key, 0, prefixBytes);
            current.serialize(
                    old.deserialize(new DataInputDeserializer(key, prefixBytes, key.length - prefixBytes)), out);
            load.put(out.getCopyOfBuffer(), value);
        });
    }

    /** A failure may leave the keyspace empty. It also fails the task, whose next attempt restores a new store. */
    private static void replaceAll(Keyspace keyspace, EntryRewrite rewrite) throws IOException {
        try (BulkLoad load = keyspace.load()) {
            try (Cursor cursor = keyspace.cursor(KeyRange.all())) {
                while (cursor.next()) {
                    rewrite.into(load, cursor.key(), cursor.value());
                }
            }
            keyspace.deleteRange(KeyRange.all());
            load.commit();
        }
    }

    private static ValueMigration migrationOf(KeyedState<?, ?> state, TtlTimeProvider time) {
        TypeSerializer<?> old = TtlAwareSerializer.wrapTtlAwareSerializer(
                        state.metaInfo().getPreviousStateSerializer())
                .getOriginalTypeSerializer();
        TypeSerializer<?> current = state.metaInfo().getStateSerializer();
        return switch (state.type()) {
            case LIST -> ofList(ofOne(ListFormat.elementSerializer(old), ListFormat.elementSerializer(current), time));
            case MAP ->
                ofMapValue(ofOne(
                        ((MapSerializer<?, ?>) old).getValueSerializer(),
                        ((MapSerializer<?, ?>) current).getValueSerializer(),
                        time));
            default -> ofOne(old, current, time);
        };
    }

    /** Migrates one value, and adds or removes Flink's stamp if only one of the serializers has a time to live. */
    @SuppressWarnings("unchecked") // Flink has found the serializers compatible.
    private static <T> ValueMigration ofOne(TypeSerializer<?> old, TypeSerializer<?> current, TtlTimeProvider time) {
        TtlAwareSerializer<T, ?> from = (TtlAwareSerializer<T, ?>) TtlAwareSerializer.wrapTtlAwareSerializer(old);
        TtlAwareSerializer<T, ?> to = (TtlAwareSerializer<T, ?>) TtlAwareSerializer.wrapTtlAwareSerializer(current);
        return (in, out) -> to.migrateValueFromPriorSerializer(from, () -> from.deserialize(in), out, time);
    }

    private static ValueMigration ofList(ValueMigration element) {
        return (in, out) -> {
            element.migrate(in, out);
            while (ListFormat.skipDelimiter(in)) {
                ListFormat.writeDelimiter(out);
                element.migrate(in, out);
            }
        };
    }

    private static ValueMigration ofMapValue(ValueMigration value) {
        return (in, out) -> {
            boolean isNull = in.readBoolean();
            out.writeBoolean(isNull);
            if (!isNull) {
                value.migrate(in, out);
            }
        };
    }
}
