package io.colom.flink;

import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.util.StateMigrationException;

/** Judges whether a job's serializers fit its restored state. */
final class Serializers {
    private Serializers() {}

    /** Whether a serializer takes the stored bytes as they are, which it must if they are part of the stored keys. */
    static boolean readsAsIs(TypeSerializerSchemaCompatibility<?> compatibility) {
        return compatibility.isCompatibleAsIs() || compatibility.isCompatibleWithReconfiguredSerializer();
    }

    static StateMigrationException mismatch(String role, String state, Object given, Object stored) {
        return new StateMigrationException("the new " + role + " serializer (" + given + ") of '" + state
                + "' is incompatible with the old " + role + " serializer (" + stored + ")");
    }
}
