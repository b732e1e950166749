package io.colom.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The headers and the serialized value of a record in a {@link GraceBuffer}. It is stored as the value, and then each
 * header's name and value. Each of those is a length (4, big-endian; -1 for null) and so many bytes.
 */
@SuppressWarnings("ArrayRecordComponent") // Values are never compared.
record BufferedValue(Headers headers, byte @Nullable [] value) {
    byte[] encode() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        write(value, bytes);
        for (Header header : headers) {
            write(header.key().getBytes(UTF_8), bytes);
            write(header.value(), bytes);
        }
        return bytes.toByteArray();
    }

    private static void write(byte @Nullable [] part, ByteArrayOutputStream bytes) {
        bytes.writeBytes(ByteBuffer.allocate(Integer.BYTES)
                .putInt(part == null ? -1 : part.length)
                .array());
        if (part != null) {
            bytes.writeBytes(part);
        }
    }

    static BufferedValue decode(byte[] stored) {
        ByteBuffer bytes = ByteBuffer.wrap(stored);
        byte[] value = read(bytes);
        Headers headers = new Record<>(null, null, 0).headers();
        while (bytes.hasRemaining()) {
            headers.add(new String(Objects.requireNonNull(read(bytes)), UTF_8), read(bytes));
        }
        return new BufferedValue(headers, value);
    }

    private static byte @Nullable [] read(ByteBuffer bytes) {
        int length = bytes.getInt();
        if (length < 0) {
            return null;
        }
        byte[] part = new byte[length];
        bytes.get(part);
        return part;
    }
}
