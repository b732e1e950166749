package io.colom.engine.state;

import io.colom.compaction.Tree;
import io.colom.run.MergeFunction;
import io.colom.run.OperandPile;
import io.colom.run.memory.Cached;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cached summary of one key's versions up to some merge operand, which gives what they amount to at any time from now
 * on. A read that comes to that operand takes the rest from here, so a key with many operands that expire stays quick
 * to read. Immutable.
 *
 * <p>The summary is a sliding window on two stacks. The <em>settled</em> part holds the put, and for each expiry the
 * combination of the operands that last at least so long. The <em>recent</em> part is all later operands, combined into
 * one. Once the first of those expires, a read goes over them again and settles them. So each operand is read about
 * twice in its life.
 *
 * <p>A summary knows operands by their sequence numbers, and so outlives flushes and compactions. If one of those folds
 * the operand that it ends with into a newer one, the next read goes over the live operands once more.
 */
public final class OperandSummary extends Cached {
    /** A stretch ends when its combination has grown so long, or appending would fill it with copies. */
    private static final int LONGEST_COMBINATION = 256;

    private static final int OWN_BYTES = 256;

    private final Subject subject;

    /** The summary leaves out what had expired by this time, and so is wrong for a reader at an earlier one. */
    private final long sinceMillis;

    private final Settled settled;
    private final @Nullable Recent recent;

    /** A put's value or an operand, and when it expires. */
    @SuppressWarnings("ArrayRecordComponent") // Parts are never compared.
    public record Part(byte[] bytes, long expiry) {
        public long heapBytes() {
            return bytes.length + 2L * OperandPile.OVERHEAD_BYTES;
        }
    }

    /**
     * What a summary is of: a key, and the sequence number of its oldest operand. A compaction filter can change what
     * lies beneath an operand, so with a filter the summary holds only for one state of the tree.
     */
    @SuppressWarnings("ArrayRecordComponent") // Subjects are never compared.
    private record Subject(
            int keyspace, byte[] key, long oldest, @Nullable WeakReference<Tree> tree) {}

    /**
     * The settled part of a summary, which is all versions up to a sequence number: the live operands in stretches,
     * newest first, and the put beneath them. Between the two lie the operands up to {@code expiredUpTo}, which have
     * expired, and which compactions may leave for a while.
     */
    private record Settled(
            long sequence,
            List<Stretch> stretches,
            long expiredUpTo,
            @Nullable Part put,
            long heapBytes) {}

    /**
     * The recent part of a summary: the operands after the settled ones, up to a sequence number, combined into one
     * that has the earliest of their expiries.
     */
    private record Recent(long sequence, Part combined) {}

    /**
     * A series of neighbouring operands in which no older one outlasts a newer one. Its steps go by falling expiry, and
     * each is the combination of the operands that last at least as long as it does.
     */
    private record Stretch(List<Part> steps) {
        byte @Nullable [] at(long nowMillis) {
            int live = 0;
            for (int limit = steps.size(); live < limit; ) {
                int middle = (live + limit) >>> 1;
                if (steps.get(middle).expiry > nowMillis) {
                    live = middle + 1;
                } else {
                    limit = middle;
                }
            }
            return live == 0 ? null : steps.get(live - 1).bytes;
        }
    }

    private OperandSummary(Subject subject, long sinceMillis, Settled settled, @Nullable Recent recent) {
        super((int) Math.min(
                Integer.MAX_VALUE,
                OWN_BYTES
                        + subject.key.length
                        + settled.heapBytes
                        + (recent == null ? 0 : recent.combined.heapBytes())));
        this.subject = subject;
        this.sinceMillis = sinceMillis;
        this.settled = settled;
        this.recent = recent;
    }

    /** The summary of what lies beneath a key's oldest operand: a put, or nothing. */
    public static OperandSummary of(KeyspaceConfig config, Tree tree, byte[] key, long oldest, @Nullable Part put) {
        Subject subject = new Subject(
                config.id,
                key.clone(),
                oldest,
                config.keyspaceOptions.filter() == null ? null : new WeakReference<>(tree));
        Settled settled = new Settled(0, List.of(), 0, put, put == null ? 0 : put.heapBytes());
        return new OperandSummary(subject, Long.MIN_VALUE, settled, null);
    }

    public boolean isOf(int keyspace, Tree tree, byte[] key) {
        return subject.keyspace == keyspace
                && Arrays.equals(subject.key, key)
                && (subject.tree == null || subject.tree.refersTo(tree));
    }

    /** The sequence number of the newest operand that this summary includes. */
    public long sequence() {
        return recent == null ? settled.sequence : recent.sequence;
    }

    /** Whether this summary can stand in for the operand with this sequence number and all that is older. */
    public boolean covers(long operand, long nowMillis) {
        return nowMillis >= sinceMillis
                && (operand == settled.sequence
                        || isExpired(operand)
                        || (recent != null && operand == recent.sequence && nowMillis < recent.combined.expiry));
    }

    private boolean isExpired(long operand) {
        return operand >= subject.oldest && operand <= settled.expiredUpTo;
    }

    /**
     * Adds to a pile the live operands from {@code operand} back, newest first, and gives the live value beneath them,
     * or null. This summary must {@linkplain #covers cover} that operand.
     */
    public byte @Nullable [] addTo(OperandPile pile, long operand, long nowMillis) {
        if (recent != null && operand == recent.sequence) {
            pile.addOlder(recent.combined.bytes);
        }
        for (Stretch stretch : stretchesFrom(operand)) {
            byte[] live = stretch.at(nowMillis);
            if (live != null) {
                pile.addOlder(live);
            }
        }
        return settled.put == null || settled.put.expiry <= nowMillis ? null : settled.put.bytes;
    }

    private List<Stretch> stretchesFrom(long operand) {
        return isExpired(operand) ? List.of() : settled.stretches;
    }

    /**
     * Makes a summary that also includes later operands, or gives null if the operator cannot combine them.
     *
     * @param covered the operand that this summary stood in for, or zero if the summary has no operands
     * @param later the live operands after that, newest first
     * @param expiredBeneath the newest of the expired operands that are older than all of those, or zero
     * @param newest the sequence number of the newest operand, live or not
     */
    public @Nullable OperandSummary with(
            long covered, List<Part> later, long expiredBeneath, long newest, long nowMillis, KeyspaceConfig config) {
        boolean extendsRecent = recent != null && covered == recent.sequence;
        if (extendsRecent || (recent == null && covered != 0 && covered == settled.sequence && !later.isEmpty())) {
            List<Part> parts = new ArrayList<>(later);
            if (recent != null) {
                parts.add(recent.combined);
            }
            Part all = combine(parts, config.operator());
            return all == null ? null : successor(settled, new Recent(newest, all), nowMillis);
        }
        List<Stretch> stretches = later.isEmpty() ? new ArrayList<>() : toStretches(later, config.operator());
        if (stretches == null) {
            return null;
        }
        List<Stretch> older = stretchesFrom(covered).stream()
                .filter(old -> old.at(nowMillis) != null)
                .toList();
        stretches.addAll(older);
        long expiredUpTo = older.isEmpty() ? Math.max(covered, expiredBeneath) : settled.expiredUpTo;
        long heapBytes = stretches.stream()
                        .flatMap(stretch -> stretch.steps.stream())
                        .mapToLong(Part::heapBytes)
                        .sum()
                + (settled.put == null ? 0 : settled.put.heapBytes());
        return successor(new Settled(newest, stretches, expiredUpTo, settled.put, heapBytes), null, nowMillis);
    }

    private OperandSummary successor(Settled newSettled, @Nullable Recent newRecent, long nowMillis) {
        return new OperandSummary(subject, nowMillis, newSettled, newRecent);
    }

    /**
     * Combines operands, given newest first, into one that is valid until the first of them expires. Gives null if the
     * operator cannot combine them.
     */
    private @Nullable Part combine(List<Part> parts, MergeFunction operator) {
        List<byte[]> oldestFirst = new ArrayList<>(parts.size());
        long earliest = Long.MAX_VALUE;
        for (Part part : parts.reversed()) {
            oldestFirst.add(part.bytes);
            earliest = Math.min(earliest, part.expiry);
        }
        byte[] combined = parts.size() == 1 ? oldestFirst.getFirst() : operator.combine(subject.key, oldestFirst);
        return combined == null ? null : new Part(combined, earliest);
    }

    private @Nullable List<Stretch> toStretches(List<Part> newestFirst, MergeFunction operator) {
        List<Stretch> stretches = new ArrayList<>();
        List<Part> steps = new ArrayList<>();
        for (Part part : newestFirst) {
            Part last = steps.isEmpty() ? null : steps.getLast();
            if (last == null || part.expiry > last.expiry || last.bytes.length > LONGEST_COMBINATION) {
                steps = new ArrayList<>(List.of(part));
                stretches.add(new Stretch(steps));
                continue;
            }
            Part step = combine(List.of(last, part), operator);
            if (step == null) {
                return null;
            }
            if (step.expiry == last.expiry) {
                steps.removeLast();
            }
            steps.add(step);
        }
        return stretches;
    }
}
