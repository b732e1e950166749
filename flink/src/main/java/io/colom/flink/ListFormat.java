package io.colom.flink;

import io.colom.MergeOperator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.ListSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputView;

/**
 * The stored form of a list, which is that of Flink's savepoints: its serialized elements, with commas between them.
 */
final class ListFormat {
    private static final byte DELIMITER = ',';

    /** Adds elements to a list without reading it. */
    static final MergeOperator APPEND = MergeOperator.append(new byte[] {DELIMITER});

    private ListFormat() {}

    static <E> void write(List<E> elements, TypeSerializer<E> serializer, DataOutputView out) throws IOException {
        boolean isFirst = true;
        for (E element : elements) {
            if (!isFirst) {
                writeDelimiter(out);
            }
            serializer.serialize(Objects.requireNonNull(element, "a list state cannot hold null"), out);
            isFirst = false;
        }
    }

    static void writeDelimiter(DataOutputView out) throws IOException {
        out.writeByte(DELIMITER);
    }

    static <E> List<E> read(DataInputDeserializer in, TypeSerializer<E> serializer) throws IOException {
        List<E> elements = new ArrayList<>();
        do {
            elements.add(serializer.deserialize(in));
        } while (skipDelimiter(in));
        return elements;
    }

    /** Moves to the next element, and gives false if there is none. */
    static boolean skipDelimiter(DataInputDeserializer in) throws IOException {
        if (in.available() == 0) {
            return false;
        }
        in.skipBytesToRead(1);
        return true;
    }

    @SuppressWarnings("unchecked") // Flink gives every list state a ListSerializer.
    static <E> TypeSerializer<E> elementSerializer(TypeSerializer<?> ofList) {
        return ((ListSerializer<E>) ofList).getElementSerializer();
    }
}
