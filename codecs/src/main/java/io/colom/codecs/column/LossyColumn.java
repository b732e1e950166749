package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.lossy.Piece;
import io.colom.codecs.lossy.Readings;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The words of doubles, of which some have been made coarser. They come in runs, each from a {@link Piece} or from the
 * loose values, which are stored in full. A recoding leaves one piece. A compaction that mixes sections leaves theirs,
 * whole or in part, and makes new rows loose. The column is decoded whole when its first value is read.
 *
 * <pre>
 * f64     sum      of the written values, as near as it is known
 * varint  pieces, and each as a string
 * varint  runs
 * column  sources  of each run: zero for loose values, or a piece's number from one
 * column  firsts   the index of each run's first value in its source
 * column  lengths
 * varint  loose    how many; if any, three columns follow
 * column  their words
 * column  how many words below each the written value may lie
 * column  and how many above
 * </pre>
 */
public final class LossyColumn extends IntColumn {
    private final double sum;
    private final Piece[] pieces;
    private final int[] sources;
    private final int[] firsts;

    /** Where each run begins, and then the size. */
    private final int[] starts;

    private final IntColumn loose;
    private final IntColumn below;
    private final IntColumn above;

    /** Threads race to decode, which is safe because all get the same words. */
    private volatile long @Nullable [] words;

    LossyColumn(ByteScanner in, int size) {
        super(size);
        sum = in.getDouble();
        pieces = new Piece[in.getCount(size)];
        Arrays.setAll(pieces, _ -> new Piece(in.getString()));
        int runs = in.getCount(size);
        sources = readInts(in, runs);
        firsts = readInts(in, runs);
        int[] lengths = readInts(in, runs);
        int looseCount = in.getCount(size);
        IntColumn none = new LinearColumn(0, 0, 0);
        loose = looseCount == 0 ? none : IntColumn.read(in, looseCount);
        below = looseCount == 0 ? none : IntColumn.read(in, looseCount);
        above = looseCount == 0 ? none : IntColumn.read(in, looseCount);
        starts = new int[runs + 1];
        for (int run = 0; run < runs; run++) {
            starts[run + 1] = starts[run] + lengths[run];
            if (lengths[run] == 0
                    || sources[run] > pieces.length
                    || firsts[run] + lengths[run] > (sources[run] == 0 ? looseCount : pieces[sources[run] - 1].size)) {
                throw new MalformedDataException("a run of a lossy column lies outside its source");
            }
        }
        if (starts[runs] != size) {
            throw new MalformedDataException("the runs of a lossy column do not add up to its size");
        }
        in.keepOnHeap((long) Long.BYTES * size + 3L * Integer.BYTES * runs);
    }

    private static int[] readInts(ByteScanner in, int count) {
        IntColumn column = IntColumn.read(in, count);
        int[] ints = new int[count];
        Arrays.setAll(ints, i -> (int) column.get(i) & Character.MAX_VALUE);
        return ints;
    }

    /** Decoded, its words are whole. */
    @Override
    public IntEncoding encoding() {
        return IntEncoding.BIT_PACKED;
    }

    @Override
    public long get(int index) {
        return words()[index];
    }

    @Override
    public void decode(int from, int count, long[] out) {
        System.arraycopy(words(), from, out, 0, count);
    }

    private long[] words() {
        long[] known = words;
        if (known == null) {
            known = new long[size];
            for (int source = 0; source <= pieces.length; source++) {
                double[] values = source == 0 ? null : pieces[source - 1].decode();
                for (int run = 0; run < sources.length; run++) {
                    for (int i = starts[run], at = firsts[run]; sources[run] == source && i < starts[run + 1]; i++) {
                        known[i] = values == null ? loose.get(at++) : Doubles.toWord(values[at++]);
                    }
                }
            }
            words = known;
        }
        return known;
    }

    /** The run that holds a value. */
    public int runOf(int index) {
        int found = sources.length == 1 ? 0 : Arrays.binarySearch(starts, index);
        return found < 0 ? -found - 2 : found;
    }

    /** The piece that a run comes from, or null if its values are loose. */
    public @Nullable Piece pieceOf(int run) {
        return sources[run] == 0 ? null : pieces[sources[run] - 1];
    }

    /** Where in its source a value of a run is. */
    public int placeOf(int run, int index) {
        return firsts[run] + index - starts[run];
    }

    /** The least that was written for a value of a run. */
    public double low(int run, int index) {
        Piece piece = pieceOf(run);
        return piece == null
                ? Doubles.fromWord(get(index) - below.get(placeOf(run, index)))
                : piece.low(Doubles.fromWord(get(index)));
    }

    /** The greatest that was written for a value of a run. */
    public double high(int run, int index) {
        Piece piece = pieceOf(run);
        return piece == null
                ? Doubles.fromWord(get(index) + above.get(placeOf(run, index)))
                : piece.high(Doubles.fromWord(get(index)));
    }

    /** How far a value may be from the one that was written. */
    public double errorOf(int index) {
        int run = runOf(index);
        Piece piece = pieceOf(run);
        if (piece != null) {
            return piece.error;
        }
        int place = placeOf(run, index);
        long word = loose.get(place);
        return (below.get(place) | above.get(place)) == 0
                ? 0
                : Readings.error(
                        Doubles.fromWord(word),
                        Doubles.fromWord(word - below.get(place)),
                        Doubles.fromWord(word + above.get(place)));
    }

    /** The greatest {@link #errorOf} any value. */
    public double maxError() {
        double error = 0;
        for (int run = 0; run < sources.length; run++) {
            for (int i = starts[run], end = sources[run] == 0 ? starts[run + 1] : i + 1; i < end; i++) {
                error = Math.max(error, errorOf(i));
            }
        }
        return error;
    }

    /** The sum of the values that were written, to within {@link #sumError}. */
    public double sum() {
        return sum;
    }

    /** How wrong the sum may be. It is zero unless a compaction has taken some values from a piece. */
    public double sumError() {
        int[] counts = new int[pieces.length + 1];
        double error = 0;
        for (int run = 0; run < sources.length; run++) {
            counts[sources[run]] += starts[run + 1] - starts[run];
            for (int i = starts[run]; sources[run] == 0 && i < starts[run + 1]; i++) {
                error += errorOf(i);
            }
        }
        for (int piece = 0; piece < pieces.length; piece++) {
            error += pieces[piece].residualErrorOf(counts[piece + 1]);
        }
        return error;
    }

    /** The bytes that its pieces take. */
    public int pieceBytes() {
        return Arrays.stream(pieces).mapToInt(Piece::sizeBytes).sum();
    }

    @Override
    public String toString() {
        return Arrays.stream(pieces)
                .map(piece -> piece.codec.name().toLowerCase(Locale.ROOT))
                .distinct()
                .sorted()
                .collect(Collectors.joining(" and ", "lossy ", ""))
                .strip();
    }
}
