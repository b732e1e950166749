package io.colom.memtable;

import io.colom.memtable.DeadKeys.Reader;
import io.colom.records.Keys;
import io.colom.run.Aging;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stretches of {@link DeadKeys}, ordered by keyspace and key. They never overlap. Immutable. */
final class Stretches {
    private static final int STRETCH_BYTES = 100;

    /** The number of stretches that take about as long to copy as a cursor takes to step. */
    private static final int COPIED_PER_STEP = 64;

    /** About how many steps a stretch gains when its neighbour joins it. */
    private static final int STEPS_PER_JOIN = 16;

    private static final Comparator<Stretch> ORDER =
            Comparator.comparingInt(Stretch::keyspace).thenComparing(Stretch::start, Keys::compare);

    final long heapBytes;
    private final long maxBytes;
    private final Stretch[] all;

    /**
     * A range of keys that has had no put after the sequence number {@code since}.
     *
     * @param aging under this, and the {@code cutoff}, all of its keys were dead by then. Null while that is unproven
     * @param worth about how many steps it spares a cursor, less what puts have paid to keep it
     */
    @SuppressWarnings("ArrayRecordComponent") // Stretches are never compared.
    private record Stretch(
            int keyspace,
            byte[] start,
            byte[] end,
            long since,
            @Nullable Aging aging,
            long cutoff,
            long worth) {
        static Stretch foundBy(Reader reader, byte[] start, byte[] end, long worth) {
            return new Stretch(
                    reader.keyspace(), start, end, reader.snapshot(), reader.aging(), reader.cutoff(), worth);
        }

        boolean serves(Reader reader) {
            return keyspace == reader.keyspace()
                    && since <= reader.snapshot()
                    && reader.aging().equals(aging)
                    && cutoff <= reader.cutoff();
        }

        Stretch part(byte[] from, byte[] to, long newWorth) {
            return new Stretch(keyspace, from, to, since, aging, cutoff, newWorth);
        }

        /**
         * Joins this stretch with the next, or returns null if they must stay apart. A joined stretch serves only the
         * readers that both served. So a recent stretch is not joined yet, or a reader that is a few writes behind
         * would lose the old one too.
         */
        @Nullable
        Stretch joinedWith(Stretch next, long now) {
            long later = Math.max(since, next.since);
            if (aging == null
                    || !aging.equals(next.aging)
                    || !Arrays.equals(end, next.start)
                    || (since != next.since && later > now - DeadKeys.LAG)) {
                return null;
            }
            long joinedWorth = Math.max(worth, next.worth) + STEPS_PER_JOIN;
            return new Stretch(keyspace, start, next.end, later, aging, Math.max(cutoff, next.cutoff), joinedWorth);
        }

        long heapBytes() {
            return (long) STRETCH_BYTES + start.length + (Keys.isEnd(end) ? 0 : end.length);
        }
    }

    private Stretches(Stretch[] all, long heapBytes, long maxBytes) {
        this.all = all;
        this.heapBytes = heapBytes;
        this.maxBytes = maxBytes;
    }

    static Stretches none(long maxBytes) {
        return new Stretches(new Stretch[0], 0, maxBytes);
    }

    Stretches cleared() {
        return all.length == 0 ? this : none(maxBytes);
    }

    /** Returns the far end of the adjoining stretches that a seek would begin in, or null if it begins in none. */
    byte @Nullable [] skip(Reader reader, byte[] bound, boolean forwards) {
        int index = firstEndingAfter(reader.keyspace(), bound, 0, bound.length);
        if (!forwards && !startsBefore(index, reader.keyspace(), bound)) {
            index--;
        }
        byte[] reached = null;
        for (; index >= 0 && index < all.length && all[index].serves(reader); index += forwards ? 1 : -1) {
            Stretch next = all[index];
            byte[] at = reached == null ? bound : reached;
            if (forwards ? Keys.compare(next.start, at) > 0 : Keys.compare(next.end, at) < 0) {
                break;
            }
            reached = forwards ? next.end : next.start;
        }
        return reached;
    }

    /**
     * Returns a copy with a range that a reader found dead. If that reader is behind the last write, {@code now}, the
     * parts that no stretch covered before are only watched, until another reader proves them dead.
     */
    Stretches with(Reader reader, byte[] start, byte[] end, long steps, long now) {
        int first = firstEndingAfter(reader.keyspace(), start, 0, start.length);
        int last = first;
        List<Stretch> replacement = new ArrayList<>();
        byte[] at = start;
        for (; startsBefore(last, reader.keyspace(), end); last++) {
            Stretch known = all[last];
            append(replacement, unwatched(reader, at, known.start, steps, now), now);
            boolean proves = !known.serves(reader) && known.since <= reader.snapshot();
            Stretch kept = proves
                    ? Stretch.foundBy(reader, Keys.max(known.start, start), Keys.min(known.end, end), known.worth)
                    : known;
            append(replacement, kept, now);
            at = known.end;
        }
        append(replacement, unwatched(reader, at, end, steps, now), now);
        return replacing(first, last, replacement);
    }

    private static Stretch unwatched(Reader reader, byte[] start, byte[] end, long steps, long now) {
        return reader.snapshot() == now
                ? Stretch.foundBy(reader, start, end, steps)
                : new Stretch(reader.keyspace(), start, end, now, null, 0, steps);
    }

    /** Adds a stretch unless it is empty or worthless, and joins it to the one before if it can. */
    private static void append(List<Stretch> list, Stretch next, long now) {
        if (next.worth > 0 && Keys.compare(next.start, next.end) < 0) {
            Stretch joined = list.isEmpty() ? null : list.getLast().joinedWith(next, now);
            if (joined == null) {
                list.add(next);
            } else {
                list.set(list.size() - 1, joined);
            }
        }
    }

    /**
     * Cuts the key {@code data[from, to)} out; null, with nothing allocated, if no stretch holds it. The cut is charged
     * to the stretch, so puts never pay much more to keep one than a cursor would to find it again.
     */
    @Nullable
    Stretches without(int keyspace, byte[] data, int from, int to) {
        int index = firstEndingAfter(keyspace, data, from, to);
        if (index == all.length || all[index].keyspace != keyspace || compare(all[index].start, data, from, to) > 0) {
            return null;
        }
        Stretch cut = all[index];
        byte[] key = Arrays.copyOfRange(data, from, to);
        long worth = cut.worth - 1 - all.length / COPIED_PER_STEP;
        List<Stretch> sides = new ArrayList<>(2);
        append(sides, cut.part(cut.start, key, worth), 0);
        append(sides, cut.part(Keys.successor(key, key.length), cut.end, worth), 0);
        return replacing(index, index + 1, sides);
    }

    private Stretches replacing(int from, int to, List<Stretch> replacement) {
        Stretch[] next = Arrays.copyOf(all, all.length - (to - from) + replacement.size());
        System.arraycopy(all, to, next, from + replacement.size(), all.length - to);
        long bytes = heapBytes;
        for (int i = from; i < to; i++) {
            bytes -= all[i].heapBytes();
        }
        for (int i = 0; i < replacement.size(); i++) {
            next[from + i] = replacement.get(i);
            bytes += replacement.get(i).heapBytes();
        }
        return bytes <= maxBytes ? new Stretches(next, bytes, maxBytes) : worthiest(next);
    }

    /**
     * Keeps the stretches of most worth that fit in half of the memory. Each one's worth is halved, so that a stretch
     * which nobody uses goes in the end.
     */
    private Stretches worthiest(Stretch[] tooMany) {
        Arrays.sort(tooMany, Comparator.comparingLong(Stretch::worth).reversed());
        List<Stretch> kept = new ArrayList<>();
        long bytes = 0;
        for (Stretch each : tooMany) {
            if (bytes + each.heapBytes() <= maxBytes / 2) {
                bytes += each.heapBytes();
                kept.add(each.part(each.start, each.end, Math.ceilDiv(each.worth, 2)));
            }
        }
        kept.sort(ORDER);
        return new Stretches(kept.toArray(new Stretch[0]), bytes, maxBytes);
    }

    private boolean startsBefore(int index, int keyspace, byte[] bound) {
        return index < all.length && all[index].keyspace == keyspace && Keys.compare(all[index].start, bound) < 0;
    }

    /** The first stretch that ends after {@code data[from, to)} or belongs to a later keyspace, or their number. */
    private int firstEndingAfter(int keyspace, byte[] data, int from, int to) {
        int low = 0;
        int high = all.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            Stretch stretch = all[middle];
            if (stretch.keyspace == keyspace
                    ? compare(stretch.end, data, from, to) <= 0
                    : stretch.keyspace < keyspace) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static int compare(byte[] bound, byte[] data, int from, int to) {
        return from == 0 && to == data.length
                ? Keys.compare(bound, data)
                : Arrays.compareUnsigned(bound, 0, bound.length, data, from, to);
    }
}
