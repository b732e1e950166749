package io.colom.bench.feed;

import io.colom.bench.Contender;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A store in one of the roles of replication: a primary, a replica or a read-only follower. */
interface Node extends AutoCloseable {
    /** What a store is opened as. */
    enum Role {
        /** A store that keeps no changes. A replica is one too. */
        PLAIN,
        /** A store that keeps its changes for a day. */
        PRIMARY,
        /** A read-only view of a folder that a primary has open. */
        FOLLOWER
    }

    static Node open(Contender contender, Path dir, Role role) {
        return contender.engine().equals(Contender.ROCKSDB)
                ? new RocksNode(contender, dir, role)
                : new ColomNode(contender, dir, role);
    }

    void put(byte[] key, byte[] value);

    byte @Nullable [] get(byte[] key);

    /** The position of the latest commit. */
    long position();

    /** Opens the feed after a position, gives so many commits to {@code target} as bytes, and closes it. */
    void read(long position, int commits, Consumer<byte[]> target);

    void apply(byte[] commit);

    /** Brings a follower up to date. */
    void refresh();

    @Override
    void close();
}
