package io.colom.codecs.choose;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.column.LossyColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.lossy.LossyBandit;
import io.colom.codecs.lossy.Piece;
import io.colom.codecs.lossy.Readings;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a column of doubles again, smaller and coarser. Reusable, by one thread. */
public final class ColumnRecoder {
    /** A recoding must save one part in this many, or it is not worth its error. */
    private static final int LEAST_SAVING = 16;

    private final ColumnWriter writer = new ColumnWriter(ColumnWriter.Effort.ENCODE);
    private final LossyValues made = new LossyValues(Selection.MAX_ROWS);
    private final Selection nulls = new Selection();
    private final Selection present = new Selection();
    private final long[] words = new long[Selection.MAX_ROWS];

    /** The indexes of the values that go into the new piece. */
    private final int[] chosen = new int[Selection.MAX_ROWS];

    /**
     * Appends the column in about {@code targetBytes}, or in as few as the error allows. Gives false, and appends
     * nothing, if that is not much less than the {@code sizeBytes} that it has.
     */
    public boolean recode(
            WordColumn column, int sizeBytes, int targetBytes, double maxError, LossyBandit bandit, ByteSink out) {
        nulls.selectAll(column.size());
        column.keepNulls(nulls);
        present.selectAll(column.size());
        column.dropNulls(present);
        column.gather(present, words);
        LossyColumn old = column.lossy();
        int start = out.size();
        // If rows that came since the last recoding take most of the room, the older ones are spared more error.
        for (int kept = old != null && old.pieceBytes() < sizeBytes / 2 ? old.pieceBytes() : 0; ; kept = 0) {
            Readings readings = choose(old, kept > 0, maxError);
            Piece piece = readings.size() == 0
                    ? null
                    : bandit.recode(readings, Math.max(targetBytes - kept, (targetBytes + 1) / 2), maxError);
            if (piece != null) {
                write(old, piece, out);
                if (out.size() - start <= sizeBytes - Math.ceilDiv(sizeBytes, LEAST_SAVING)) {
                    return true;
                }
                out.truncate(start);
            }
            if (kept == 0) {
                return false;
            }
        }
    }

    private Readings choose(@Nullable LossyColumn old, boolean looseOnly, double maxError) {
        int count = 0;
        for (int i = 0, size = present.count(); i < size; i++) {
            boolean isLoose = old == null || old.pieceOf(old.runOf(i)) == null;
            if (isLoose ? LossyBandit.canRecode(Doubles.fromWord(words[i]), maxError) : !looseOnly) {
                chosen[count++] = i;
            }
        }
        Readings readings = new Readings(count);
        Map<Piece, int[]> taken = new LinkedHashMap<>();
        int[] counter = {0};
        for (int at = 0, lastRun = -1; at < count; at++) {
            int index = chosen[at];
            double value = Doubles.fromWord(words[index]);
            if (old == null) {
                readings.set(at, value, value, value);
                continue;
            }
            int run = old.runOf(index);
            readings.set(at, value, old.low(run, index), old.high(run, index));
            Piece piece = old.pieceOf(run);
            if (piece == null) {
                readings.residualError += old.errorOf(index);
            } else {
                counter = run == lastRun ? counter : taken.computeIfAbsent(piece, _ -> new int[1]);
                counter[0]++;
            }
            lastRun = run;
        }
        taken.forEach((piece, values) -> {
            readings.residual += piece.residualOf(values[0]);
            readings.residualError += piece.residualErrorOf(values[0]);
        });
        return readings;
    }

    private void write(@Nullable LossyColumn old, Piece piece, ByteSink out) {
        double[] values = piece.decode();
        made.clear();
        for (int i = 0, at = 0, size = present.count(); i < size; i++) {
            if (at < values.length && chosen[at] == i) {
                made.addFrom(piece, at, Doubles.toWord(values[at]));
                at++;
            } else if (old == null) {
                made.addLoose(words[i], words[i], words[i]);
            } else {
                made.addAsIn(old, i);
            }
        }
        writer.writeLossy(0, made, nulls, out);
    }
}
