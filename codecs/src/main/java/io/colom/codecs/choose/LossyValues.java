package io.colom.codecs.choose;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.IntPlan;
import io.colom.codecs.column.LossyColumn;
import io.colom.codecs.column.MinMax;
import io.colom.codecs.column.PatchedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.lossy.Piece;
import java.util.ArrayList;
import java.util.List;

/** The values of a {@link LossyColumn} that is being made, without its nulls. Reusable, by one thread. */
public final class LossyValues {
    private final long[] words;
    private final long[] loose;
    private final long[] below;
    private final long[] above;
    private final long[] sources;
    private final long[] firsts;
    private final long[] lengths;
    private final List<Piece> pieces = new ArrayList<>();
    private int size;
    private int looseCount;
    private int runs;
    private boolean isCoarse;

    public LossyValues(int capacity) {
        words = new long[capacity];
        loose = new long[capacity];
        below = new long[capacity];
        above = new long[capacity];
        sources = new long[capacity];
        firsts = new long[capacity];
        lengths = new long[capacity];
    }

    public void clear() {
        pieces.clear();
        size = 0;
        looseCount = 0;
        runs = 0;
        isCoarse = false;
    }

    /** Whether any value may differ from the one that was written. */
    public boolean isCoarse() {
        return isCoarse;
    }

    /** Adds a value that is stored in full, with the words of the least and the greatest that was written for it. */
    public void addLoose(long word, long lowWord, long highWord) {
        loose[looseCount] = word;
        below[looseCount] = word - lowWord;
        above[looseCount] = highWord - word;
        isCoarse |= lowWord != word || highWord != word;
        add(word, 0, looseCount++);
    }

    /** Adds the value that a piece has at an index. */
    public void addFrom(Piece piece, int index, long word) {
        int source = pieces.lastIndexOf(piece) + 1;
        if (source == 0) {
            pieces.add(piece);
            source = pieces.size();
        }
        isCoarse = true;
        add(word, source, index);
    }

    /** Adds a value of another column as it is there. */
    void addAsIn(LossyColumn column, int index) {
        int run = column.runOf(index);
        Piece piece = column.pieceOf(run);
        if (piece == null) {
            addLoose(
                    column.get(index), Doubles.toWord(column.low(run, index)), Doubles.toWord(column.high(run, index)));
        } else {
            addFrom(piece, column.placeOf(run, index), column.get(index));
        }
    }

    private void add(long word, int source, int index) {
        words[size++] = word;
        if (runs > 0 && sources[runs - 1] == source && firsts[runs - 1] + lengths[runs - 1] == index) {
            lengths[runs - 1]++;
        } else {
            sources[runs] = source;
            firsts[runs] = index;
            lengths[runs++] = 1;
        }
    }

    /** Writes what follows the nulls in a {@link WordColumn}. */
    void writeTo(PatchedColumn.Planner looseWords, ByteSink out) {
        MinMax bounds = MinMax.of(words, size);
        WordColumn.writeBounds(bounds.least(), bounds.greatest(), WordColumn.LOSSY, out);
        out.putDouble(sum()).putVarint(pieces.size());
        pieces.forEach(piece -> piece.writeTo(out));
        out.putVarint(runs);
        for (long[] part : List.of(sources, firsts, lengths)) {
            IntPlan.smallest(part, runs, IntEncoding.FRAME_OF_REFERENCE, IntEncoding.DELTA)
                    .writeTo(out);
        }
        out.putVarint(looseCount);
        if (looseCount > 0) {
            looseWords.plan(loose, looseCount).writeTo(out);
            for (long[] part : List.of(below, above)) {
                IntPlan.smallest(part, looseCount, IntEncoding.RUN_LENGTH, IntEncoding.DICTIONARY)
                        .writeTo(out);
            }
        }
    }

    private double sum() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += Doubles.fromWord(words[i]);
        }
        int[] counts = new int[pieces.size() + 1];
        for (int run = 0; run < runs; run++) {
            counts[(int) sources[run]] += (int) lengths[run];
        }
        for (int piece = 0; piece < pieces.size(); piece++) {
            sum += pieces.get(piece).residualOf(counts[piece + 1]);
        }
        return sum;
    }
}
