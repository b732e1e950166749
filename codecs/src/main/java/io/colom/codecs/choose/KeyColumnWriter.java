package io.colom.codecs.choose;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.EncodingPlan;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.IntPlan;
import io.colom.codecs.column.KeyColumn;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.kernel.Kernels;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Encodes sorted byte strings as a {@link KeyColumn}. Reusable, by one thread. */
public final class KeyColumnWriter {
    /** LeCo is kept up to this many bytes a key: such heads are dense, so a model finds them faster than a search. */
    private static final long DENSE_BYTES_PER_KEY = 2;

    /** Rebuilding a key is slower than copying it, so a pattern must save the section's bytes divided by this. */
    private static final int SAVING_PARTS = 8;

    private static final int LEAST_SAVING_BYTES = 512;

    private static final Set<Codec> FOR_TAILS =
            EnumSet.of(Codec.PLAIN, Codec.DICTIONARY, Codec.NUMERALS, Codec.PATTERN, Codec.DIGIT_PATTERN);

    private final Backoff patternTrials = new Backoff();
    private @Nullable StringChooser patterns;
    private long[] values = new long[0];
    private int prefixBytes;
    private int headBytes;
    private long varying;

    /** Writes keys in the form that is quickest to search: LeCo where they are dense, else lanes for SIMD. */
    public void writeForSearch(StringList keys, ByteSink out) {
        finish(keys, planForSearch(keys), null, out);
    }

    /**
     * Writes a section's keys like {@link #writeForSearch}, but with their tails in a pattern if that saves enough of
     * the section, whose values take {@code valueBytes}.
     */
    public void writeCompressed(StringList keys, long valueBytes, ByteSink out) {
        IntPlan codes = planForSearch(keys);
        finish(keys, codes, tryPattern(keys, valueBytes), out);
    }

    private @Nullable EncodingPlan tryPattern(StringList keys, long valueBytes) {
        long savingBytes = Math.max(LEAST_SAVING_BYTES, (keys.totalBytes() + valueBytes) / SAVING_PARTS);
        long tailBytes = keys.totalBytes() - (long) keys.size() * (prefixBytes + headBytes);
        if (tailBytes < 2 * savingBytes || !patternTrials.isDue()) {
            return null;
        }
        StringList tails = new StringList();
        for (int i = 0; i < keys.size(); i++) {
            tails.add(keys.array(), keys.end(i) - tailLength(keys, i), tailLength(keys, i));
        }
        if (patterns == null) {
            // Every get and compaction reads these tails, so their numbers get only the quick encodings.
            CodecSearch search = CodecSearch.learned(Tradeoff.SPEED);
            patterns = new StringChooser(search, new IntChooser(search, 1, EnumSet.of(Codec.LECO)), FOR_TAILS);
        }
        EncodingPlan plan = patterns.plan(tails);
        return patternTrials.record(plan.sizeBytes() <= tails.totalBytes() - savingBytes) ? plan : null;
    }

    private IntPlan planForSearch(StringList keys) {
        start(keys);
        IntPlan codes = IntPlan.smallest(codes(keys), keys.size(), IntEncoding.LECO_FIXED);
        if (codes.sizeBytes() > DENSE_BYTES_PER_KEY * Math.max(keys.size(), Kernels.NODE_LANES)) {
            shortenHeads(keys);
            codes = IntEncoding.LANES.plan(codes(keys), keys.size());
        }
        return codes;
    }

    /** Writes keys in their smallest LeCo form. */
    public void writeCompact(StringList keys, ByteSink out) {
        start(keys);
        finish(
                keys,
                IntPlan.smallest(codes(keys), keys.size(), IntEncoding.LECO_FIXED, IntEncoding.LECO_VARIABLE),
                null,
                out);
    }

    private void start(StringList keys) {
        int size = keys.size();
        if (values.length < size) {
            values = new long[size];
        }
        prefixBytes = 0;
        if (size > 0) {
            byte[] data = keys.array();
            int mismatch = Arrays.mismatch(data, 0, keys.end(0), data, keys.start(size - 1), keys.end(size - 1));
            prefixBytes = mismatch < 0 ? keys.length(0) : mismatch;
        }
        headBytes = Long.BYTES;
        varying = 0;
        for (int i = 1; i < size; i++) {
            varying |= head(keys, i) ^ head(keys, 0);
        }
    }

    /** Cuts the heads to what fits a 32-bit lane, unless that would leave many neighbours with the same head. */
    private void shortenHeads(StringList keys) {
        int shorter = Long.BYTES;
        while (Long.bitCount(varying >>> (Long.SIZE - Byte.SIZE * shorter)) > Integer.SIZE) {
            shorter--;
        }
        long kept = -1L << (Long.SIZE - Byte.SIZE * shorter);
        int newTies = 0;
        for (int i = 1; i < keys.size(); i++) {
            long difference = head(keys, i) ^ head(keys, i - 1);
            newTies += difference != 0 && (difference & kept) == 0 ? 1 : 0;
        }
        if (newTies <= keys.size() / 8) {
            headBytes = shorter;
            varying &= kept;
        }
    }

    private long[] codes(StringList keys) {
        for (int i = 0; i < keys.size(); i++) {
            values[i] = KeyColumn.code(head(keys, i), varying);
        }
        return values;
    }

    private void finish(StringList keys, IntPlan codes, @Nullable EncodingPlan tails, ByteSink out) {
        int size = keys.size();
        out.putVarint(prefixBytes)
                .put(keys.array(), 0, prefixBytes)
                .putByte(headBytes + (tails == null ? 0 : KeyColumn.PATTERNED));
        out.putLong(varying).putLong(size == 0 ? 0 : head(keys, 0) & ~varying);
        codes.writeTo(out);

        for (int i = 0; i < size; i++) {
            values[i] = keys.length(i) - (long) prefixBytes;
        }
        IntPlan.smallest(values, size, IntEncoding.FRAME_OF_REFERENCE).writeTo(out);

        if (tails == null) {
            writeTails(keys, out);
        } else {
            tails.writeTo(out);
        }
    }

    private void writeTails(StringList keys, ByteSink out) {
        int size = keys.size();
        int tailBytes = 0;
        for (int i = 0; i < size; i++) {
            values[i] = tailBytes;
            tailBytes += tailLength(keys, i);
        }
        IntPlan.smallest(values, size, IntEncoding.LECO_FIXED).writeTo(out);

        out.putVarint(tailBytes);
        for (int i = 0; i < size && tailBytes > 0; i++) {
            int length = tailLength(keys, i);
            out.put(keys.array(), keys.end(i) - length, length);
        }
        out.putLong(0);
    }

    private long head(StringList keys, int index) {
        return KeyColumn.head(keys.array(), keys.start(index) + prefixBytes, keys.end(index), headBytes);
    }

    private int tailLength(StringList keys, int index) {
        return Math.max(0, keys.length(index) - prefixBytes - headBytes);
    }
}
