package io.colom.engine.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.compaction.Tree;
import io.colom.run.FileId;
import io.colom.run.Origin;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * One atomic change to a {@link StoreState}, like LevelDB's {@code VersionEdit}. It is filled by one thread, and then
 * committed or applied.
 *
 * <p>It is stored as a series of fields, each a varint {@link Tag} and then its value. A field that is not there
 * changes nothing, so a new kind of stored thing needs only a new tag.
 */
public final class ManifestEdit {
    final Map<String, KeyspaceDefinition> keyspaces = new LinkedHashMap<>();
    final List<Integer> dropped = new ArrayList<>();
    final List<Long> removed = new ArrayList<>();
    final List<Placed> added = new ArrayList<>();
    final Map<Integer, Adaptation> adaptations = new TreeMap<>();
    final List<Origin> ancestors = new ArrayList<>();

    long lastSequence;
    long firstLog;
    long nextNumber;
    int timeline;
    boolean clean;

    @Nullable
    FeedState feed;

    /** The fields of an edit. Each is stored as its ordinal plus one, so new ones go at the end. */
    private enum Tag {
        LAST_SEQUENCE,
        FIRST_LOG,
        NEXT_NUMBER,
        CLEAN,
        KEYSPACE,
        DROPPED_KEYSPACE,
        REMOVED_FILE,
        ADDED_FILE,
        ADAPTATION,
        ANCESTOR,
        TIMELINE,
        FEED;

        private static final List<Tag> ALL = List.of(values());

        ByteSink writeTo(ByteSink out) {
            return out.putVarint(ALL.indexOf(this) + 1);
        }

        static Tag read(ByteScanner in) {
            long number = in.getVarint();
            if (number < 1 || number > ALL.size()) {
                throw new MalformedDataException("an edit has the unknown tag " + number);
            }
            return ALL.get((int) number - 1);
        }
    }

    /** A run file and its place in a keyspace's tree. */
    public record Placed(int keyspace, int level, long runId, FileId file, Bounds bounds) {
        void encode(ByteSink out) {
            out.putVarint(keyspace).putVarint(level).putVarint(runId);
            out.putVarint(file.number()).putVarint(file.sizeBytes());
            out.putInt(file.fingerprint()).putVarint(file.runSequence());
            bounds.encode(out);
        }

        static Placed decode(ByteScanner in) {
            return new Placed(
                    in.getCount(Integer.MAX_VALUE),
                    in.getCount(Tree.VALUE_LEVEL),
                    in.getVarint(),
                    new FileId(in.getVarint(), in.getVarint(), in.getInt(), in.getVarint()),
                    Bounds.decode(in));
        }
    }

    /** Raises {@link StoreState#lastSequence}. Like the other two counters, it never falls. */
    public ManifestEdit lastSequence(long sequence) {
        lastSequence = sequence;
        return this;
    }

    /** Raises {@link StoreState#firstLog}. */
    public ManifestEdit firstLog(long number) {
        firstLog = number;
        return this;
    }

    /** Raises {@link StoreState#nextNumber}. */
    public ManifestEdit nextNumber(long number) {
        nextNumber = number;
        return this;
    }

    /** Says that the runs hold every write. Any edit that does not say so makes the logs live. */
    public ManifestEdit clean() {
        clean = true;
        return this;
    }

    /** Creates a keyspace or table, or replaces the definition of the one with this name. */
    public ManifestEdit define(String name, KeyspaceDefinition definition) {
        keyspaces.put(name, definition);
        return this;
    }

    /** Drops a keyspace. The same edit must remove its files. */
    public ManifestEdit drop(int keyspace) {
        dropped.add(keyspace);
        return this;
    }

    /** Removes a file. Removals come before additions, so a file that moves is in both. */
    public ManifestEdit remove(long fileNumber) {
        removed.add(fileNumber);
        return this;
    }

    public ManifestEdit add(Placed file) {
        added.add(file);
        return this;
    }

    /** Replaces the {@link Adaptation} of some keyspaces, by id. */
    public ManifestEdit adapt(Map<Integer, Adaptation> learned) {
        adaptations.putAll(learned);
        return this;
    }

    /** Adds to {@link StoreState#ancestors}. */
    public ManifestEdit inherit(Origin ancestor) {
        ancestors.add(ancestor);
        return this;
    }

    /** Starts a new {@linkplain StoreState#timeline timeline}, with a random id. */
    public ManifestEdit newTimeline() {
        timeline = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
        return this;
    }

    /** Takes the change feed from its present state to the next. */
    public ManifestEdit feed(FeedState present, FeedState next) {
        feed = next.equals(present) ? null : next.since(present);
        return this;
    }

    public List<Long> removedFiles() {
        return Collections.unmodifiableList(removed);
    }

    public List<Placed> addedFiles() {
        return Collections.unmodifiableList(added);
    }

    public List<Integer> droppedKeyspaces() {
        return Collections.unmodifiableList(dropped);
    }

    ByteSink encode() {
        ByteSink out = new ByteSink();
        // The counters are always written, so that no edit is empty: an empty record only vouches for the one before.
        Tag.LAST_SEQUENCE.writeTo(out).putVarint(lastSequence);
        Tag.FIRST_LOG.writeTo(out).putVarint(firstLog);
        Tag.NEXT_NUMBER.writeTo(out).putVarint(nextNumber);
        if (clean) {
            Tag.CLEAN.writeTo(out);
        }
        keyspaces.forEach((name, definition) -> definition.encode(
                Tag.KEYSPACE.writeTo(out).putVarint(definition.id()).putString(name.getBytes(UTF_8))));
        dropped.forEach(id -> Tag.DROPPED_KEYSPACE.writeTo(out).putVarint(id));
        removed.forEach(number -> Tag.REMOVED_FILE.writeTo(out).putVarint(number));
        added.forEach(placed -> placed.encode(Tag.ADDED_FILE.writeTo(out)));
        adaptations.forEach(
                (id, learned) -> learned.encode(Tag.ADAPTATION.writeTo(out).putVarint(id)));
        ancestors.forEach(ancestor -> ancestor.encode(Tag.ANCESTOR.writeTo(out)));
        if (timeline != 0) {
            Tag.TIMELINE.writeTo(out).putVarint(timeline);
        }
        if (feed != null) {
            feed.encode(Tag.FEED.writeTo(out));
        }
        return out;
    }

    /** Reads an edit of a manifest with the given format version. */
    static ManifestEdit decode(ByteScanner in, int version) {
        ManifestEdit edit = new ManifestEdit();
        if (version == 1) {
            edit.readUntagged(in);
        } else {
            while (in.remaining() > 0) {
                edit.read(Tag.read(in), in);
            }
        }
        if (in.remaining() > 0 || (edit.lastSequence | edit.firstLog | edit.nextNumber) < 0) {
            throw new MalformedDataException("an edit has bytes to spare, or a negative counter");
        }
        return edit;
    }

    private void read(Tag tag, ByteScanner in) {
        switch (tag) {
            case LAST_SEQUENCE -> lastSequence = in.getVarint();
            case FIRST_LOG -> firstLog = in.getVarint();
            case NEXT_NUMBER -> nextNumber = in.getVarint();
            case CLEAN -> clean = true;
            case KEYSPACE -> {
                int id = in.getCount(KeyspaceDefinition.MAX_IDS - 1);
                keyspaces.put(new String(in.getString(), UTF_8), KeyspaceDefinition.decode(id, in));
            }
            case DROPPED_KEYSPACE -> dropped.add(in.getCount(KeyspaceDefinition.MAX_IDS - 1));
            case REMOVED_FILE -> removed.add(in.getVarint());
            case ADDED_FILE -> added.add(Placed.decode(in));
            case ADAPTATION -> adaptations.put(in.getCount(Integer.MAX_VALUE), Adaptation.decode(in));
            case ANCESTOR -> ancestors.add(Origin.decode(in));
            case TIMELINE -> timeline = in.getCount(Integer.MAX_VALUE);
            case FEED -> feed = FeedState.decode(in);
        }
    }

    /**
     * Reads an edit of format version 1, which has no tags: the fields come in a fixed order, with a count before each
     * list. The last two lists may be missing.
     */
    private void readUntagged(ByteScanner in) {
        List.of(Tag.LAST_SEQUENCE, Tag.FIRST_LOG, Tag.NEXT_NUMBER).forEach(tag -> read(tag, in));
        clean = in.getCount(1) == 0;
        List.of(Tag.KEYSPACE, Tag.REMOVED_FILE, Tag.ADDED_FILE).forEach(tag -> readList(tag, in));
        for (Tag tag : List.of(Tag.ADAPTATION, Tag.DROPPED_KEYSPACE)) {
            if (in.remaining() > 0) {
                readList(tag, in);
            }
        }
    }

    private void readList(Tag tag, ByteScanner in) {
        for (int left = in.getCount(in.remaining()); left > 0; left--) {
            read(tag, in);
        }
    }
}
