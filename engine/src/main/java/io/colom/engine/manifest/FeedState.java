package io.colom.engine.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the manifest holds of the change feed: its settings, the positions of the store's commits, and where those that
 * it retains are. Immutable. An edit holds one too, whose lists have only what is {@linkplain #since new}.
 *
 * <p>A position is a sequence number plus the offset of its {@link Epoch}. A store that writes after it was opened
 * begins an epoch with a greater, random offset. So positions ascend, and those of another store, of a copy that has
 * gone its own way, or of commits that a crash took back lie in no epoch.
 *
 * @param retentionMillis zero if the feed is off
 * @param maxBytes zero for a share of the disk
 * @param replica whether the store takes another's commits, and no writes of its own
 * @param horizon how far the rows of tables are known to have expired for good
 * @param start the sequence number after which every commit is retained
 * @param floor the last sequence number that went to something other than a write
 */
public record FeedState(
        long retentionMillis,
        long maxBytes,
        boolean replica,
        Horizon horizon,
        long start,
        long floor,
        List<Epoch> epochs,
        List<Segment> segments,
        List<CatalogChange> catalogChanges) {
    public static final FeedState NONE =
            new FeedState(0, 0, false, Horizon.NONE, 0, 0, List.of(), List.of(), List.of());

    /**
     * The number of epochs that are kept beyond the retained commits, to tell a position that has aged out from a
     * foreign one.
     */
    private static final int OLD_EPOCHS = 256;

    private static final int IS_REPLICA = 1;
    private static final int IS_COPY = 2;
    private static final int HAS_HORIZON = 4;

    /**
     * The time up to which a replica may remove expired rows. A longer retention saves the rows that had not expired
     * when it was set, so a replica must not remove rows by its own clock, which may be past a change that it has yet
     * to get.
     *
     * @param millis no later change of a retention is as of an earlier time
     * @param ofCopy whether the store is a copy that has made no commit of its own, and so may yet become a replica
     */
    public record Horizon(long millis, boolean ofCopy) {
        static final Horizon NONE = new Horizon(0, false);
    }

    /** The commits from a sequence number on, up to the next epoch. */
    public record Epoch(long first, long offset) {}

    /**
     * A file of retained commits, in the format of a write-ahead log.
     *
     * @param log the number in the file's header
     * @param millis no commit in it is later
     * @param last the sequence number of its last write
     * @param parts zero for the copy of a log. A bulk load's records are numbered from 1 to this
     */
    public record Segment(long number, long log, long sizeBytes, long millis, long last, long parts) {}

    /** The creation, alteration or drop of a keyspace or table. A definition is null where there is none. */
    public record CatalogChange(
            long sequence,
            long millis,
            String name,
            @Nullable KeyspaceDefinition before,
            @Nullable KeyspaceDefinition after) {
        /** The definition after the change or, of a drop, before it. */
        public KeyspaceDefinition subject() {
            return after == null ? Objects.requireNonNull(before) : after;
        }
    }

    public boolean isOn() {
        return retentionMillis > 0;
    }

    /** Whether every commit must have a position, because the feed is on or the store is a replica. */
    public boolean tracksPositions() {
        return isOn() || replica;
    }

    public long sizeBytes() {
        return segments.stream().mapToLong(Segment::sizeBytes).sum();
    }

    /** The position of the commit that ends with a sequence number. Outside all epochs it is that number. */
    public long positionOf(long sequence) {
        for (int i = epochs.size() - 1; i >= 0; i--) {
            if (epochs.get(i).first <= sequence) {
                return sequence + epochs.get(i).offset;
            }
        }
        return sequence;
    }

    /** The sequence number of a position, or -1 if the history up to sequence number {@code last} has none such. */
    public long sequenceOf(long position, long last) {
        long end = last;
        for (Epoch epoch : epochs.reversed()) {
            if (position >= epoch.first + epoch.offset && position <= end + epoch.offset) {
                return position - epoch.offset;
            }
            end = Math.min(end, epoch.first - 1);
        }
        return position == 0 ? 0 : -1;
    }

    public FeedState withRetention(long millis, long bytes) {
        return new FeedState(millis, bytes, replica, horizon, start, floor, epochs, segments, catalogChanges);
    }

    public FeedState asReplica(boolean follows) {
        Horizon next = new Horizon(horizon.millis, false);
        return new FeedState(retentionMillis, maxBytes, follows, next, start, floor, epochs, segments, catalogChanges);
    }

    /** This state as a checkpoint or a backup has it, which may become a replica. */
    public FeedState asCopy() {
        return isOn() ? with(new Horizon(horizon.millis, true)) : this;
    }

    public FeedState withHorizon(long millis) {
        return with(new Horizon(millis, horizon.ofCopy));
    }

    private FeedState with(Horizon next) {
        return new FeedState(retentionMillis, maxBytes, replica, next, start, floor, epochs, segments, catalogChanges);
    }

    /** The latest time by which the store may remove the rows of tables, until a primary tells it a later one. */
    public long removalLimit() {
        return replica || horizon.ofCopy ? horizon.millis : Long.MAX_VALUE;
    }

    /** This state without the commits up to a sequence number, which must be durable. */
    public FeedState startingAfter(long sequence) {
        long from = Math.max(start, sequence);
        int old = (int)
                epochs.stream().filter(epoch -> !isOn() || epoch.first <= from).count();
        return new FeedState(
                retentionMillis,
                maxBytes,
                replica,
                horizon,
                from,
                floor,
                List.copyOf(epochs.subList(Math.max(0, old - OLD_EPOCHS), epochs.size())),
                segments.stream().filter(file -> isOn() && file.last > from).toList(),
                catalogChanges.stream()
                        .filter(change -> isOn() && change.sequence > from)
                        .toList());
    }

    /** This state with a sequence number given to something other than a write. */
    public FeedState using(long sequence) {
        return new FeedState(
                retentionMillis, maxBytes, replica, horizon, start, sequence, epochs, segments, catalogChanges);
    }

    /** This state with another epoch. Those that begin no earlier have no commit, and go. */
    public FeedState with(Epoch epoch) {
        return plus(List.of(epoch), List.of(), List.of());
    }

    public FeedState with(List<Segment> files) {
        return plus(List.of(), files, List.of());
    }

    public FeedState with(CatalogChange change) {
        return plus(List.of(), List.of(), List.of(change)).using(change.sequence);
    }

    /** This state with an epoch of its own from a sequence number on, whose offset is random. */
    public FeedState withNewEpoch(long first) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        if (epochs.isEmpty()) {
            return with(new Epoch(first, random.nextLong(1L << 60, 1L << 62)));
        }
        long offset = epochs.getLast().offset;
        // The step shrinks with the room that is left, so that no number of epochs can overflow a position.
        long step = Math.clamp((Long.MAX_VALUE - offset - first) >> 22, 2, 1L << 40);
        return with(new Epoch(first, offset + random.nextLong(1, step)));
    }

    private FeedState plus(List<Epoch> later, List<Segment> files, List<CatalogChange> changes) {
        long end = later.isEmpty() ? Long.MAX_VALUE : later.getFirst().first;
        return new FeedState(
                retentionMillis,
                maxBytes,
                replica,
                horizon,
                start,
                floor,
                Stream.concat(epochs.stream().filter(epoch -> epoch.first < end), later.stream())
                        .toList(),
                Stream.concat(segments.stream(), files.stream()).toList(),
                Stream.concat(catalogChanges.stream(), changes.stream()).toList());
    }

    /** The edit that makes this state of an older one. */
    FeedState since(FeedState old) {
        Set<Epoch> known = Set.copyOf(old.epochs);
        long archived = old.segments.isEmpty() ? 0 : old.segments.getLast().last;
        return new FeedState(
                retentionMillis,
                maxBytes,
                replica,
                horizon,
                start,
                floor,
                epochs.stream().dropWhile(known::contains).toList(),
                segments.stream().filter(file -> file.last > archived).toList(),
                catalogChanges.stream()
                        .filter(change -> change.sequence > old.floor)
                        .toList());
    }

    /** This state with an edit applied. */
    FeedState then(FeedState edit) {
        if (!edit.tracksPositions()) {
            return NONE;
        }
        return withRetention(edit.retentionMillis, edit.maxBytes)
                .asReplica(edit.replica)
                .with(edit.horizon)
                .using(edit.floor)
                .plus(edit.epochs, edit.segments, edit.catalogChanges)
                .startingAfter(edit.start);
    }

    void encode(ByteSink out) {
        out.putVarint(retentionMillis).putVarint(maxBytes);
        out.putByte(
                (replica ? IS_REPLICA : 0) | (horizon.ofCopy ? IS_COPY : 0) | (horizon.millis == 0 ? 0 : HAS_HORIZON));
        if (horizon.millis != 0) {
            out.putSignedVarint(horizon.millis);
        }
        out.putVarint(start).putVarint(floor).putVarint(epochs.size());
        epochs.forEach(epoch -> out.putVarint(epoch.first).putVarint(epoch.offset));
        out.putVarint(segments.size());
        for (Segment file : segments) {
            out.putVarint(file.number).putVarint(file.log).putVarint(file.sizeBytes);
            out.putSignedVarint(file.millis).putVarint(file.last).putVarint(file.parts);
        }
        out.putVarint(catalogChanges.size());
        for (CatalogChange change : catalogChanges) {
            out.putVarint(change.sequence).putSignedVarint(change.millis).putString(change.name.getBytes(UTF_8));
            out.putVarint(change.subject().id())
                    .putByte((change.before == null ? 0 : 1) | (change.after == null ? 0 : 2));
            Stream.of(change.before, change.after).filter(Objects::nonNull).forEach(each -> each.encode(out));
        }
    }

    static FeedState decode(ByteScanner in) {
        long retentionMillis = counter(in);
        long maxBytes = counter(in);
        int flags = in.getCount(IS_REPLICA | IS_COPY | HAS_HORIZON);
        return new FeedState(
                retentionMillis,
                maxBytes,
                (flags & IS_REPLICA) != 0,
                new Horizon((flags & HAS_HORIZON) == 0 ? 0 : in.getSignedVarint(), (flags & IS_COPY) != 0),
                counter(in),
                counter(in),
                list(in, () -> new Epoch(counter(in), counter(in))),
                list(
                        in,
                        () -> new Segment(
                                counter(in), counter(in), counter(in), in.getSignedVarint(), counter(in), counter(in))),
                list(in, () -> decodeChange(in)));
    }

    private static CatalogChange decodeChange(ByteScanner in) {
        long sequence = counter(in);
        long millis = in.getSignedVarint();
        String name = new String(in.getString(), UTF_8);
        int id = in.getCount(KeyspaceDefinition.MAX_IDS - 1);
        int present = in.getCount(3);
        if (present == 0) {
            throw new MalformedDataException("a change of the catalog has no definition");
        }
        return new CatalogChange(
                sequence,
                millis,
                name,
                (present & 1) == 0 ? null : KeyspaceDefinition.decode(id, in),
                (present & 2) == 0 ? null : KeyspaceDefinition.decode(id, in));
    }

    private static long counter(ByteScanner in) {
        long number = in.getVarint();
        if (number < 0) {
            throw new MalformedDataException("the change feed has a negative counter");
        }
        return number;
    }

    private static <T> List<T> list(ByteScanner in, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        for (int left = in.getCount(in.remaining()); left > 0; left--) {
            items.add(item.get());
        }
        return List.copyOf(items);
    }
}
