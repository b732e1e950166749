package io.colom.bench.feed;

import io.colom.ChangeFeed;
import io.colom.Colom;
import io.colom.Commit;
import io.colom.bench.Contender;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A CoLoM store in a role. */
final class ColomNode implements Node {
    private final Colom db;

    ColomNode(Contender contender, Path dir, Role role) {
        db = Colom.open(
                dir, contender.colomOptions().readOnly(role == Role.FOLLOWER).build());
        if (role == Role.PRIMARY) {
            db.retainChanges(Duration.ofDays(1), Long.MAX_VALUE);
        }
    }

    @Override
    public void put(byte[] key, byte[] value) {
        db.put(key, value);
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return db.get(key);
    }

    @Override
    public long position() {
        return db.position();
    }

    @Override
    public void read(long position, int commits, Consumer<byte[]> target) {
        try (ChangeFeed feed = db.changes(position)) {
            for (int i = 0; i < commits; i++) {
                target.accept(Objects.requireNonNull(feed.poll(Duration.ZERO), "the feed ends early")
                        .toBytes());
            }
        }
    }

    @Override
    public void apply(byte[] commit) {
        db.apply(Commit.fromBytes(commit));
    }

    @Override
    public void refresh() {
        db.refresh();
    }

    @Override
    public void close() {
        db.close();
    }
}
