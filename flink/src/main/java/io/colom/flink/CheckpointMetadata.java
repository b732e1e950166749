package io.colom.flink;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.state.KeyedBackendSerializationProxy;

/**
 * The meta state of a checkpoint: its states, and the files that make up its store. It begins as RocksDB's does, for
 * the tools that list a snapshot's states. Numbers are big-endian.
 *
 * <pre>
 * Flink's KeyedBackendSerializationProxy   the key's serializer, and each state's name and serializers
 * i32 count, then for each file            its name in modified UTF-8, i64 size, i32 CRC32C
 * i32 version, 1
 * i32 CRC32C                               of all the bytes before it
 * i64 magic                                "CoLoMckp"
 * </pre>
 */
record CheckpointMetadata<K>(KeyedBackendSerializationProxy<K> states, List<StoreFile> files) {
    private static final int VERSION = 1;
    private static final long MAGIC = 0x436F4C6F4D636B70L;
    private static final int TRAILER_BYTES = 2 * Integer.BYTES + Long.BYTES;

    byte[] encode() throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(4096);
        states.write(out);
        out.writeInt(files.size());
        for (StoreFile file : files) {
            out.writeUTF(file.name());
            out.writeLong(file.sizeBytes());
            out.writeInt(file.checksum());
        }
        out.writeInt(VERSION);
        out.writeInt(checksum(out.getSharedBuffer(), out.length()));
        out.writeLong(MAGIC);
        return out.getCopyOfBuffer();
    }

    static <K> CheckpointMetadata<K> decode(byte[] bytes, ClassLoader userCode) throws IOException {
        int trailerAt = bytes.length - TRAILER_BYTES;
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (trailerAt < 0 || buffer.getLong(bytes.length - Long.BYTES) != MAGIC) {
            throw new IOException("the checkpoint is damaged, or another state backend wrote it;"
                    + " to change the backend, restore a savepoint in the canonical format");
        } else if (buffer.getInt(trailerAt + Integer.BYTES) != checksum(bytes, trailerAt + Integer.BYTES)) {
            throw new IOException("the checkpoint is damaged: its metadata fails its checksum");
        } else if (buffer.getInt(trailerAt) != VERSION) {
            throw new IOException("a newer release of CoLoM wrote the checkpoint");
        }
        DataInputDeserializer in = new DataInputDeserializer(bytes);
        KeyedBackendSerializationProxy<K> states = new KeyedBackendSerializationProxy<>(userCode);
        states.read(in);
        List<StoreFile> files = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            files.add(new StoreFile(in.readUTF(), in.readLong(), in.readInt()));
        }
        return new CheckpointMetadata<>(states, files);
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
