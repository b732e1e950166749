package io.colom.engine.manifest;

import io.colom.run.Origin;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a store consists of: the sum of its manifest's {@linkplain ManifestEdit edits}. It changes in place, so that an
 * edit costs no more in a store of many keyspaces. For one thread at a time; the collections that it gives are live
 * views.
 */
public final class StoreState {
    private final Map<String, KeyspaceDefinition> keyspaces = new LinkedHashMap<>();
    private final Map<Integer, String> names = new HashMap<>();
    private final Map<Long, ManifestEdit.Placed> files = new LinkedHashMap<>();
    private final Map<Integer, Adaptation> adaptations = new TreeMap<>();
    private final Map<Long, Long> ancestors = new TreeMap<>();

    private long lastSequence;
    private long firstLog;
    private long nextNumber;
    private int timeline;
    private boolean logsLive;
    private int unusedId;
    private volatile FeedState feed = FeedState.NONE;

    /** Changes this state, and returns it. */
    public StoreState apply(ManifestEdit edit) {
        lastSequence = Math.max(lastSequence, edit.lastSequence);
        firstLog = Math.max(firstLog, edit.firstLog);
        nextNumber = Math.max(nextNumber, edit.nextNumber);
        timeline = edit.timeline == 0 ? timeline : edit.timeline;
        logsLive = !edit.clean;
        feed = edit.feed == null ? feed : feed.then(edit.feed);

        edit.keyspaces.forEach((name, definition) -> {
            keyspaces.put(name, definition);
            names.put(definition.id(), name);
            unusedId = Math.max(unusedId, definition.id() + 1);
        });
        adaptations.putAll(edit.adaptations);
        for (int id : edit.dropped) {
            keyspaces.remove(names.remove(id));
            adaptations.remove(id);
            unusedId = Math.max(unusedId, id + 1);
        }
        edit.removed.forEach(files::remove);
        edit.added.forEach(placed -> files.put(placed.file().number(), placed));
        edit.ancestors.forEach(origin -> ancestors.merge(origin.storeId(), origin.revision(), Math::max));
        return this;
    }

    /** A copy of this state with an edit applied. */
    public StoreState with(ManifestEdit edit) {
        return new StoreState().apply(asEdit()).apply(edit);
    }

    /** The edit that makes this state from nothing. */
    ManifestEdit asEdit() {
        ManifestEdit edit =
                new ManifestEdit().lastSequence(lastSequence).firstLog(firstLog).nextNumber(nextNumber);
        edit.timeline = timeline;
        edit.clean = !logsLive;
        edit.keyspaces.putAll(keyspaces);
        // Only the greatest dropped id is recorded, which is enough to keep every id from being used again.
        if (unusedId > 0 && !names.containsKey(unusedId - 1)) {
            edit.drop(unusedId - 1);
        }
        edit.added.addAll(files.values());
        ancestors.forEach((storeId, revision) -> edit.inherit(new Origin(storeId, revision)));
        return edit.adapt(adaptations).feed(FeedState.NONE, feed);
    }

    /** The greatest sequence number that a run may hold. */
    public long lastSequence() {
        return lastSequence;
    }

    /** The number of the oldest write-ahead log whose writes are not in runs. */
    public long firstLog() {
        return firstLog;
    }

    /** A number greater than that of any file or run. */
    public long nextNumber() {
        return nextNumber;
    }

    /**
     * Whether the write-ahead logs must be replayed. They are ignored if the runs hold every write, as after a clean
     * close.
     */
    public boolean logsLive() {
        return logsLive;
    }

    /**
     * A random id that is new at each opening for writing and in each copy that the store makes, or zero before the
     * first. Copies of a store share its id and go on counting revisions, so only this tells their manifests apart.
     */
    public int timeline() {
        return timeline;
    }

    /** The state of the change feed. Any thread may ask. */
    public FeedState feed() {
        return feed;
    }

    /** The sequence number of the last commit that needs no write-ahead log. */
    public long committedSequence() {
        return Math.max(lastSequence, feed.floor());
    }

    /** The least keyspace id that has never been used. */
    public int unusedId() {
        return unusedId;
    }

    /** The keyspaces and tables by name, in the order of their creation. */
    public Map<String, KeyspaceDefinition> keyspaces() {
        return Collections.unmodifiableMap(keyspaces);
    }

    public Collection<ManifestEdit.Placed> files() {
        return Collections.unmodifiableCollection(files.values());
    }

    public boolean hasFile(long number) {
        return files.containsKey(number);
    }

    public Map<Integer, Adaptation> adaptations() {
        return Collections.unmodifiableMap(adaptations);
    }

    /**
     * The other stores whose run files this one has taken over, as a checkpoint does: by store id, the greatest
     * revision among those files. Files of {@linkplain Origin#UNKNOWN unknown origin} are listed by their greatest
     * number.
     */
    public Map<Long, Long> ancestors() {
        return Collections.unmodifiableMap(ancestors);
    }
}
