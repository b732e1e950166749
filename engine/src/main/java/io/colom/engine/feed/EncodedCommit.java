package io.colom.engine.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.manifest.KeyspaceDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.zip.CRC32C;

/**
 * One commit of the change feed, as the bytes that travel to a replica. Immutable. It names and defines the keyspaces
 * that it touches, so that it can be read with no store at hand.
 *
 * <pre>
 * u8      version   1
 * u8      flags     see the constants
 * u64     previous  the position of the commit before
 * u64     position
 * varint  sequence  of its last write
 * signed  millis    when the catalog changed; with writes, a time that no later such change precedes
 * varint  n, and n times: varint id, string name in UTF-8, string definition
 * ...     the writes, as in a {@link Batch}
 * u32     CRC32C of all before it
 * </pre>
 */
public final class EncodedCommit {
    /** The commit creates its only keyspace. */
    public static final int CREATES = 1;

    public static final int ALTERS = 2;
    public static final int DROPS = 4;

    /** The commit is a part of a bulk load. */
    public static final int LOADS = 8;

    /** Another part of the load follows. */
    public static final int CONTINUES = 16;

    private static final int VERSION = 1;
    private static final int MAX_HEADER_BYTES = 48;

    public final int flags;
    public final long previous;
    public final long position;
    public final long lastSequence;
    public final long millis;
    public final List<Subject> keyspaces;
    public final int writeCount;
    private final byte[] bytes;
    private final int writesStart;

    /** A keyspace or table that a commit touches. Its definition stays encoded until somebody needs it. */
    public static final class Subject {
        public final int id;
        public final String name;
        private final byte[] encodedName;
        private final byte[] encodedDefinition;

        private Subject(int id, byte[] encodedName, byte[] encodedDefinition) {
            this.id = id;
            this.encodedName = encodedName;
            this.encodedDefinition = encodedDefinition;
            name = new String(encodedName, UTF_8);
        }

        static Subject of(String name, KeyspaceDefinition definition) {
            ByteSink out = new ByteSink();
            definition.encode(out);
            return new Subject(definition.id(), name.getBytes(UTF_8), out.toArray());
        }

        public KeyspaceDefinition definition() {
            return decoding(() ->
                    KeyspaceDefinition.decode(id, new ByteScanner(encodedDefinition, 0, encodedDefinition.length)));
        }
    }

    /** All of a commit but its keyspaces and writes. */
    record Header(int flags, long previous, long position, long lastSequence, long millis) {}

    private EncodedCommit(Header header, List<Subject> keyspaces, byte[] bytes, int writesStart, int writeCount) {
        this.keyspaces = keyspaces;
        this.bytes = bytes;
        this.writesStart = writesStart;
        this.writeCount = writeCount;
        flags = header.flags;
        previous = header.previous;
        position = header.position;
        lastSequence = header.lastSequence;
        millis = header.millis;
    }

    static EncodedCommit of(Header header, List<Subject> keyspaces, byte[] batch, int length, int writeCount) {
        ByteSink out = new ByteSink(2 * MAX_HEADER_BYTES);
        out.putByte(VERSION).putByte(header.flags).putLong(header.previous).putLong(header.position);
        out.putVarint(header.lastSequence).putSignedVarint(header.millis).putVarint(keyspaces.size());
        for (Subject keyspace : keyspaces) {
            out.putVarint(keyspace.id).putString(keyspace.encodedName).putString(keyspace.encodedDefinition);
        }
        byte[] bytes = Arrays.copyOf(out.array(), out.size() + length + Integer.BYTES);
        System.arraycopy(batch, 0, bytes, out.size(), length);
        Words.putInt(bytes, bytes.length - Integer.BYTES, checksum(bytes));
        return new EncodedCommit(header, keyspaces, bytes, out.size(), writeCount);
    }

    private static int checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, bytes.length - Integer.BYTES);
        return (int) crc.getValue();
    }

    /** Reads a commit, and keeps the array. Throws {@link IllegalArgumentException} unless it is sound. */
    public static EncodedCommit decode(byte[] bytes) {
        int end = bytes.length - Integer.BYTES;
        if (end < 1 || Words.getInt(bytes, end) != checksum(bytes)) {
            throw new IllegalArgumentException("the bytes are damaged, or are no commit: they fail their checksum");
        }
        if (bytes[0] != VERSION) {
            throw new IllegalArgumentException("the commit was made by a newer release: it has version " + bytes[0]);
        }
        return decoding(() -> {
            ByteScanner in = new ByteScanner(bytes, 1, end - 1);
            Header header = new Header(
                    in.getCount(2 * CONTINUES - 1), in.getLong(), in.getLong(), in.getVarint(), in.getSignedVarint());
            Subject[] keyspaces = new Subject[in.getCount(in.remaining())];
            for (int i = 0; i < keyspaces.length; i++) {
                keyspaces[i] = new Subject(in.getCount(KeyspaceDefinition.MAX_IDS - 1), in.getString(), in.getString());
            }
            int start = (int) in.position();
            EncodedCommit commit = new EncodedCommit(
                    header, List.of(keyspaces), bytes, start, countWrites(bytes, start, end, keyspaces));
            commit.checkShape();
            return commit;
        });
    }

    /** Decodes a part of a commit. Throws {@link IllegalArgumentException} if that makes no sense. */
    public static <T> T decoding(Supplier<T> part) {
        try {
            return part.get();
        } catch (MalformedDataException | IndexOutOfBoundsException | IllegalArgumentException e) {
            throw new IllegalArgumentException("the bytes are no commit: " + e.getMessage(), e);
        }
    }

    private static int countWrites(byte[] bytes, int start, int end, Subject[] keyspaces) {
        int count = 0;
        int subject = 0;
        for (BatchReader write = new BatchReader().over(bytes, start, end); write.next(); count++) {
            if (keyspaces[subject].id != write.keyspace) {
                subject = 0;
                while (keyspaces[subject].id != write.keyspace) {
                    subject++;
                }
            }
        }
        return count;
    }

    private void checkShape() {
        boolean fits = switch (flags) {
            case 0 -> writeCount > 0;
            case CREATES, ALTERS, DROPS -> writeCount == 0 && keyspaces.size() == 1;
            case LOADS -> keyspaces.size() <= 1;
            case LOADS | CONTINUES, LOADS | CREATES, LOADS | CREATES | CONTINUES -> keyspaces.size() == 1;
            default -> false;
        };
        if (!fits || firstSequence() < 1 || position <= lastSequence || previous < 0 || previous >= position) {
            throw new MalformedDataException("its parts contradict each other");
        }
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** The first of the commit's sequence numbers. A batch has one for each write, and any other commit just one. */
    public long firstSequence() {
        return flags == 0 ? lastSequence - writeCount + 1 : lastSequence;
    }

    /** Sets a reader before the first write. */
    public BatchReader writes(BatchReader reader) {
        return reader.over(bytes, writesStart, bytes.length - Integer.BYTES);
    }

    public void copyWritesTo(Batch batch) {
        batch.replace(bytes, writesStart, bytes.length - Integer.BYTES, writeCount);
    }

    public byte[] toBytes() {
        return bytes.clone();
    }
}
