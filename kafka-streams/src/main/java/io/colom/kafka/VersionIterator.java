package io.colom.kafka;

import java.util.NoSuchElementException;
import java.util.Objects;
import org.apache.kafka.streams.state.VersionedRecord;
import org.apache.kafka.streams.state.VersionedRecordIterator;
import org.jspecify.annotations.Nullable;

/** The versions of one key that have a value and begin by some time, oldest or newest first. For one thread. */
final class VersionIterator implements VersionedRecordIterator<byte[]> {
    private final StoreIterator<Long> earlier;
    private final long toTime;
    private final boolean ascending;
    private @Nullable Version newest;
    private @Nullable Version upcoming;

    /** {@code earlier} has the versions before the newest, by their ends and in the order that is wanted. */
    VersionIterator(@Nullable Version newest, StoreIterator<Long> earlier, long toTime, boolean ascending) {
        this.newest = newest;
        this.earlier = earlier;
        this.toTime = toTime;
        this.ascending = ascending;
    }

    @Override
    public boolean hasNext() {
        while (upcoming == null && (earlier.hasNext() || newest != null)) {
            Version version;
            if (newest != null && !(ascending && earlier.hasNext())) {
                version = newest;
                newest = null;
            } else {
                version = Versions.toVersion(earlier.next());
            }
            upcoming = version.value() != null && version.from() <= toTime ? version : null;
        }
        return upcoming != null;
    }

    @Override
    public VersionedRecord<byte[]> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        Version version = Objects.requireNonNull(upcoming);
        upcoming = null;
        return version.toRecord();
    }

    @Override
    public void close() {
        earlier.close();
    }
}
