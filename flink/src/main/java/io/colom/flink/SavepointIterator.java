package io.colom.flink;

import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.View;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import org.apache.flink.runtime.state.KeyValueStateIterator;
import org.apache.flink.runtime.state.StateSnapshotTransformer;
import org.jspecify.annotations.Nullable;

/** Gives the entries of all states in the order of a canonical savepoint: by key group, then by state, then by key. */
final class SavepointIterator implements KeyValueStateIterator {
    private final KeyGroups groups;
    private final List<StateCursor> cursors = new ArrayList<>();

    /** The cursors that have an entry, but for the current one. */
    private final Queue<StateCursor> waiting = new PriorityQueue<>(
            Comparator.<StateCursor>comparingInt(each -> each.group).thenComparingInt(each -> each.stateId));

    private @Nullable StateCursor current;
    private boolean isNewGroup = true;
    private boolean isNewState = true;

    /** A state's entries, and a filter that gives each value as it is to be saved, or null to leave it out. */
    record Source(View entries, StateSnapshotTransformer<byte[]> filter) {}

    SavepointIterator(List<Source> sources, KeyGroups groups) {
        this.groups = groups;
        try {
            for (Source source : sources) {
                StateCursor cursor = new StateCursor(cursors.size(), source);
                cursors.add(cursor);
                if (cursor.advance()) {
                    waiting.add(cursor);
                }
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        current = waiting.poll();
    }

    @Override
    public void next() {
        StateCursor old = current();
        int oldGroup = old.group;
        boolean hasMore = old.advance();
        if (!hasMore || old.group != oldGroup) {
            if (hasMore) {
                waiting.add(old);
            }
            current = waiting.poll();
        }
        isNewGroup = current != null && current.group != oldGroup;
        isNewState = current != null && current.stateId != old.stateId;
    }

    private StateCursor current() {
        return Objects.requireNonNull(current, "there are no more entries");
    }

    @Override
    public int keyGroup() {
        return current().group;
    }

    @Override
    public byte[] key() {
        return current().key;
    }

    @Override
    public byte[] value() {
        return current().value;
    }

    @Override
    public int kvStateId() {
        return current().stateId;
    }

    @Override
    public boolean isNewKeyValueState() {
        return isNewState;
    }

    @Override
    public boolean isNewKeyGroup() {
        return isNewGroup;
    }

    @Override
    public boolean isValid() {
        return current != null;
    }

    @Override
    public void close() {
        cursors.forEach(each -> each.cursor.close());
    }

    private final class StateCursor {
        final int stateId;
        final Cursor cursor;
        final StateSnapshotTransformer<byte[]> filter;
        byte[] key = {};
        byte[] value = {};
        int group;

        StateCursor(int stateId, Source source) {
            this.stateId = stateId;
            filter = source.filter;
            cursor = source.entries.cursor(KeyRange.all());
        }

        boolean advance() {
            while (cursor.next()) {
                byte[] kept = filter.filterOrTransform(cursor.value());
                if (kept != null) {
                    key = cursor.key();
                    value = kept;
                    group = groups.groupOf(key);
                    return true;
                }
            }
            return false;
        }
    }
}
