package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.Fragment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The range deletions that a compaction has begun but not yet written. A file wants them whole and in the order of
 * their starts, while the compaction learns where one ends only when it gets there. For one thread.
 */
final class PendingDeletions {
    /**
     * When more finished range deletions than this wait behind an open one, or their bounds take more than
     * {@link #MAX_WAITING_BYTES}, the open one is cut in two so that they can be written.
     */
    private static final int MAX_WAITING = 256;

    private static final int MAX_WAITING_BYTES = 64 << 10;

    /** Cutting adds a piece for each open range deletion, so this many times as many must have ended first. */
    private static final int ENDED_PER_CUT = 8;

    private final List<Piece> byStart = new ArrayList<>();
    private Map<Long, Piece> open = new HashMap<>();
    private long boundBytes;

    private static final class Piece {
        final byte[] start;
        final long sequence;
        byte[] end = Keys.END;

        Piece(byte[] start, long sequence) {
            this.start = start;
            this.sequence = sequence;
        }
    }

    /**
     * Sets the range deletions, by sequence number, that are in force from a key on. Open ones that are listed go on,
     * the other open ones end at the key, and the rest begin there.
     */
    void deleteFrom(byte[] key, List<Long> sequences) {
        if (open.isEmpty() && sequences.isEmpty()) {
            return;
        }
        Map<Long, Piece> before = open;
        open = new HashMap<>();
        for (long sequence : sequences) {
            Piece piece = before.remove(sequence);
            open.put(sequence, piece == null ? begin(key, sequence) : piece);
        }
        before.values().forEach(piece -> piece.end = key);
        boundBytes += key.length;
    }

    private Piece begin(byte[] key, long sequence) {
        byStart.add(new Piece(key, sequence));
        return byStart.getLast();
    }

    /** Whether enough range deletions have ended that it is time to {@linkplain #takeBefore take} them. */
    boolean isDue() {
        int ended = byStart.size() - open.size();
        return ended > ENDED_PER_CUT * open.size()
                && (open.isEmpty() || ended > MAX_WAITING || boundBytes > MAX_WAITING_BYTES);
    }

    /**
     * Removes and gives the parts of all range deletions that lie before a key, which must be no less than the last one
     * given. Those still open begin again at the key.
     */
    List<Fragment> takeBefore(byte[] key) {
        List<Fragment> taken = new ArrayList<>();
        for (Piece piece : byStart) {
            if (Keys.compare(piece.start, key) < 0) {
                taken.add(new Fragment(piece.start, Keys.min(piece.end, key), piece.sequence));
            }
        }
        byStart.clear();
        boundBytes = 0;
        open.replaceAll((sequence, _) -> begin(key, sequence));
        return taken;
    }
}
