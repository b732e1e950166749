package io.colom.kafka;

import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;

/** How far a store has come in its input topics, for queries that must see certain records. */
final class Positions {
    private Positions() {}

    /** Moves a position to the record that is being processed. A punctuation has none. */
    static void advance(Position position, StateStoreContext context) {
        RecordMetadata record = context.recordMetadata().orElse(null);
        if (record != null && record.topic() != null) {
            position.withComponent(record.topic(), record.partition(), record.offset());
        }
    }

    /** Whether a position has every offset that a bound asks of one partition. */
    static boolean hasReached(Position position, PositionBound bound, int partition) {
        return bound.position().getTopics().stream().allMatch(topic -> {
            Long wanted = bound.position().getPartitionPositions(topic).get(partition);
            Long reached = position.getPartitionPositions(topic).get(partition);
            return wanted == null || (reached != null && reached >= wanted);
        });
    }
}
