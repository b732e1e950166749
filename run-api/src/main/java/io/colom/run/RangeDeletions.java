package io.colom.run;

import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import io.colom.codecs.MalformedDataException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Range deletions in memory. One thread adds to them while any number read.
 *
 * <p>Pieces tile the key space, each with the newest deletion of its keys. A new deletion replaces the pieces that it
 * covers and keeps them beneath itself, for older snapshots. A piece is buried only once, so adding takes linear time
 * and memory however ranges nest. Pieces never change, and each tells the truth about every snapshot that existed
 * before it was buried; so a reader may use any that holds its key.
 *
 * <p>A reader at an old snapshot digs down through the pieces. Once digging has cost as much as a copy would, the last
 * snapshot to dig gets a copy of its own.
 *
 * <p>The map of pieces is slow to search once it is large. So when many reads have come with no deletion between them,
 * one of them lays the pieces out in an array, which serves until the next deletion.
 *
 * <p>In a file they are a varint count and, for each deletion, its two bounds and a varint sequence number.
 */
public final class RangeDeletions implements DeletedRanges {
    /** A deletion's own piece, two that it cuts, and their places in the map. */
    private static final int DELETION_BYTES = 360;

    /** About what copying one deletion costs, in steps down through buried pieces. */
    private static final int STEPS_PER_COPIED_DELETION = 16;

    /** Laying out so many deletions costs about one search of the map, and fewer are not worth it. */
    private static final int DELETIONS_PER_SEARCH = 16;

    private final ConcurrentSkipListMap<byte[], Piece> pieces = new ConcurrentSkipListMap<>(Keys::compare);
    private final Queue<Fragment> added = new ConcurrentLinkedQueue<>();
    private final AtomicLong stepsDug = new AtomicLong();
    private volatile int count;

    /** How many deletions have begun to be added. While it equals the count, the pieces are at rest. */
    private volatile int begun;

    private final AtomicInteger searchesAtRest = new AtomicInteger();
    private volatile @Nullable Flat flat;
    private volatile @Nullable Past past;
    private long heapBytes;

    /** The pieces {@code beneath} are in order, and cover at least the fragment. */
    private record Piece(Fragment fragment, List<Piece> beneath) {
        static final Piece UNTOUCHED = new Piece(new Fragment(Keys.START, Keys.END, Fragment.NOT_DELETED), List.of());

        Piece within(byte[] from, byte[] to) {
            return new Piece(fragment.within(from, to), beneath);
        }

        Piece beneathAt(byte[] key) {
            int low = 0;
            int high = beneath.size() - 1;
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (Keys.compare(beneath.get(middle).fragment.end, key) <= 0) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return beneath.get(low);
        }
    }

    /** The pieces that so many deletions made. */
    private record Flat(int count, SortedBounds starts, List<Piece> pieces) {}

    /** The deletions as one snapshot sees them. */
    private record Past(long snapshot, RangeDeletions deletions) {}

    public RangeDeletions() {
        pieces.put(Keys.START, Piece.UNTOUCHED);
    }

    /** Takes deletions in any order. */
    public static RangeDeletions of(Collection<Fragment> deletions) {
        RangeDeletions all = new RangeDeletions();
        deletions.stream()
                .sorted(Comparator.comparingLong(deletion -> deletion.sequence))
                .forEach(all::add);
        return all;
    }

    /** Adds a deletion that is no older than any before it. */
    public void add(Fragment deletion) {
        begun = count + 1;
        searchesAtRest.set(0);
        split(deletion.end);
        split(deletion.start);
        List<Piece> covered =
                List.copyOf(pieces.subMap(deletion.start, deletion.end).values());
        pieces.put(deletion.start, new Piece(deletion, covered));
        pieces.subMap(deletion.start, false, deletion.end, false).clear();
        added.add(deletion);
        int grown = count + 1;
        count = grown;
        heapBytes += DELETION_BYTES + deletion.start.length + (Keys.isEnd(deletion.end) ? 0 : deletion.end.length);
    }

    private void split(byte[] key) {
        Piece piece = pieceInMap(key);
        if (Keys.compare(piece.fragment.start, key) < 0 && !Keys.isEnd(key)) {
            pieces.put(key, piece.within(key, Keys.END));
            pieces.put(piece.fragment.start, piece.within(Keys.START, key));
        }
    }

    private Piece pieceAt(byte[] key) {
        Flat known = flat;
        int deletions = count;
        if (known != null && known.count == deletions) {
            return known.pieces.get(known.starts.floor(key));
        }
        if (deletions >= DELETIONS_PER_SEARCH && searchesAtRest.incrementAndGet() == deletions / DELETIONS_PER_SEARCH) {
            flatten(deletions);
        }
        return pieceInMap(key);
    }

    private void flatten(int deletions) {
        List<Piece> all = new ArrayList<>(pieces.values());
        if (begun == deletions && all.size() > 1) {
            byte[][] starts = all.stream().map(piece -> piece.fragment.start).toArray(byte[][]::new);
            flat = new Flat(deletions, new SortedBounds(starts), all);
        }
    }

    private Piece pieceInMap(byte[] key) {
        while (true) {
            Map.Entry<byte[], Piece> floor = pieces.floorEntry(key);
            // Only a lookup that raced with a split can miss.
            if (floor != null && (Keys.compare(key, floor.getValue().fragment.end) < 0 || Keys.isEnd(key))) {
                return floor.getValue();
            }
        }
    }

    /** An estimate, for the thread that adds. */
    public long heapBytes() {
        return heapBytes;
    }

    @Override
    public boolean deletesNothing() {
        return count == 0;
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public Fragment fragmentAt(byte[] key, long snapshot) {
        Past copied = past;
        Piece piece = ((copied != null && copied.snapshot == snapshot) ? copied.deletions : this).pieceAt(key);
        Fragment found = piece.fragment;
        int steps = 0;
        for (; found.sequence > snapshot; steps++) {
            piece = piece.beneathAt(key);
            found = piece.fragment.within(found.start, found.end);
        }
        if (steps > STEPS_PER_COPIED_DELETION && stepsDug.addAndGet(steps) > (long) count * STEPS_PER_COPIED_DELETION) {
            stepsDug.set(0);
            past = new Past(
                    snapshot,
                    of(added.stream().filter(each -> each.sequence <= snapshot).toList()));
        }
        return found;
    }

    /** The newest deletion of {@code key} that a reader at {@code snapshot} sees, or zero. */
    public long newestAt(byte[] key, long snapshot) {
        return deletesNothing() ? Fragment.NOT_DELETED : fragmentAt(key, snapshot).sequence;
    }

    /** Every deletion, oldest first. */
    public List<Fragment> all() {
        return List.copyOf(added);
    }

    /** What a reader of the present sees: fragments in key order that do not overlap. */
    public List<Fragment> newest() {
        return pieces.values().stream()
                .map(Piece::fragment)
                .filter(fragment -> fragment.sequence != Fragment.NOT_DELETED)
                .toList();
    }

    static void encode(List<Fragment> deletions, ByteSink out) {
        out.putVarint(deletions.size());
        for (Fragment deletion : deletions) {
            Keys.putBound(deletion.start, out);
            Keys.putBound(deletion.end, out);
            out.putVarint(deletion.sequence);
        }
    }

    /** Reads them back; a {@code runSequence} other than zero stands in for every sequence number. */
    static RangeDeletions decode(ByteScanner in, long runSequence) {
        List<Fragment> deletions = new ArrayList<>();
        for (int left = in.getCount(in.remaining()); left > 0; left--) {
            byte[] start = Keys.getBound(in);
            byte[] end = Keys.getBound(in);
            long sequence = in.getVarint();
            if (Keys.compare(start, end) >= 0 || Keys.compare(end, Keys.END) > 0 || sequence <= 0) {
                throw new MalformedDataException("a range deletion has impossible bounds, or no sequence number");
            }
            deletions.add(new Fragment(start, end, runSequence == 0 ? sequence : runSequence));
        }
        return of(deletions);
    }
}
