package io.colom.kafka;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.query.Position;

/**
 * What a store knows about its own contents. It is written through the memtable like any entry, and memtables reach the
 * disk whole and in order, so after a crash it never claims more than the store holds.
 *
 * @param layout describes how keys and values are stored
 * @param uncommitted whether writes may follow that Kafka has not committed
 * @param offsets of the changelog, up to which the store holds everything
 * @param position in the input topics, for queries with a bound
 */
record Checkpoint(
        String layout, boolean uncommitted, Map<TopicPartition, Long> offsets, Map<TopicPartition, Long> position) {
    // version (1) | layout's length (4) | layout, UTF-8 | uncommitted (1) | offsets | position
    // Each map is a count (4), then for each entry: topic's length (4) | topic | partition (4) | offset (8)
    private static final int VERSION = 1;

    static Checkpoint ofEmptyStore(String layout) {
        return new Checkpoint(layout, false, Map.of(), Map.of());
    }

    static Checkpoint committed(String layout, Map<TopicPartition, Long> offsets, Position position) {
        Map<TopicPartition, Long> inputs = new HashMap<>();
        for (String topic : position.getTopics()) {
            position.getPartitionPositions(topic)
                    .forEach((partition, offset) -> inputs.put(new TopicPartition(topic, partition), offset));
        }
        return new Checkpoint(layout, false, offsets, inputs);
    }

    Checkpoint asUncommitted() {
        return new Checkpoint(layout, true, offsets, position);
    }

    Checkpoint withLayout(String other) {
        return new Checkpoint(other, uncommitted, offsets, position);
    }

    Position toPosition() {
        Position made = Position.emptyPosition();
        position.forEach((input, offset) -> made.withComponent(input.topic(), input.partition(), offset));
        return made;
    }

    byte[] encode() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(VERSION);
        write(layout, bytes);
        bytes.write(uncommitted ? 1 : 0);
        write(offsets, bytes);
        write(position, bytes);
        return bytes.toByteArray();
    }

    private static void write(Map<TopicPartition, Long> map, ByteArrayOutputStream bytes) {
        bytes.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(map.size()).array());
        map.forEach((partition, offset) -> {
            write(partition.topic(), bytes);
            bytes.writeBytes(ByteBuffer.allocate(Integer.BYTES + Long.BYTES)
                    .putInt(partition.partition())
                    .putLong(offset)
                    .array());
        });
    }

    private static void write(String text, ByteArrayOutputStream bytes) {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        bytes.writeBytes(ByteBuffer.allocate(Integer.BYTES + utf8.length)
                .putInt(utf8.length)
                .put(utf8)
                .array());
    }

    static Checkpoint decode(byte[] encoded) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(encoded);
        if (bytes.get() != VERSION) {
            throw new IOException("a newer release of CoLoM wrote its offsets");
        }
        return new Checkpoint(readText(bytes), bytes.get() != 0, readMap(bytes), readMap(bytes));
    }

    private static Map<TopicPartition, Long> readMap(ByteBuffer bytes) {
        Map<TopicPartition, Long> map = new HashMap<>();
        for (int left = bytes.getInt(); left > 0; left--) {
            map.put(new TopicPartition(readText(bytes), bytes.getInt()), bytes.getLong());
        }
        return map;
    }

    private static String readText(ByteBuffer bytes) {
        byte[] utf8 = new byte[bytes.getInt()];
        bytes.get(utf8);
        return new String(utf8, StandardCharsets.UTF_8);
    }
}
