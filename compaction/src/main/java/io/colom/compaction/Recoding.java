package io.colom.compaction;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.records.ColumnBatch;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.run.ColumnBlock;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A plan to free some bytes of a table by halving lossy columns of its sections. For one thread at a time.
 *
 * <p>A column's score is how often it has been halved, counted from eight bytes a row, plus up to {@link #LEAD} for how
 * recently its section was used. The lowest scores are halved first, and a column that is due several halvings gets
 * them in one recoding. Going by use alone would reduce the oldest sections to a constant while others stay exact.
 *
 * <p>The plan keeps only a threshold for the score, so its size does not grow with the sections.
 */
public final class Recoding {
    /** The most recently used sections are so many halvings behind the least recently used. */
    private static final int LEAD = 3;

    /** A column of this size is little more than its headers. */
    private static final int LEAST_BYTES = 128;

    private static final int BINS_PER_HALVING = 16;
    private static final int BINS = 32 * BINS_PER_HALVING;
    private static final int SAMPLED_TIMES = 1024;

    private final Layout layout;
    private final int[] lossyIds;
    private final long[] times;

    /** Halvings in lower bins are all made. Of those in this bin, each file makes what it is allowed. */
    private int threshold;

    private final Map<RunFile, Long> allowances = new HashMap<>();
    private final List<RunFile> files = new ArrayList<>();

    /**
     * Plans for a table's files, given oldest first.
     *
     * @param maxInputBytes about the most of them to take, which is the free space that the plan needs
     */
    public Recoding(List<RunFile> all, Layout layout, long excessBytes, long maxInputBytes) {
        this.layout = layout;
        lossyIds = layout.lossyIds();
        long stride =
                1 + all.stream().mapToLong(file -> file.summary().blocks()).sum() / SAMPLED_TIMES;
        times = all.stream()
                .flatMapToLong(file -> IntStream.range(0, file.summary().blocks())
                        .filter(block -> block % stride == 0)
                        .mapToLong(file.use()::timeOf))
                .sorted()
                .toArray();
        long[] total = new long[BINS];
        Map<RunFile, long[]> savings = new HashMap<>();
        long left = excessBytes;
        for (RunFile file : all) {
            long[] own = savingsOf(file);
            savings.put(file, own);
            Arrays.setAll(total, bin -> total[bin] + own[bin]);
            left -= file.filterBytes();
        }
        while (threshold < BINS - 1 && total[threshold] < left) {
            left -= total[threshold++];
        }
        Map<RunFile, Long> gains = new HashMap<>();
        for (RunFile file : all) {
            long[] own = savings.getOrDefault(file, total);
            long allowance = Math.clamp(left, 0, own[threshold]);
            left -= allowance;
            allowances.put(file, allowance);
            gains.put(file, Arrays.stream(own, 0, threshold).sum() + allowance + file.filterBytes());
        }
        choose(all, gains, excessBytes, maxInputBytes);
    }

    /** Takes the files that gain most for their size, and spares those that would add little. */
    private void choose(List<RunFile> all, Map<RunFile, Long> gains, long excessBytes, long maxInputBytes) {
        List<RunFile> best = new ArrayList<>(all);
        best.sort(Comparator.comparingDouble(file -> -(double) gains.getOrDefault(file, 0L) / file.sizeBytes()));
        Set<RunFile> chosen = new HashSet<>();
        long gained = 0;
        for (RunFile file : best) {
            long gain = gains.getOrDefault(file, 0L);
            if (gain > 0 && gained <= excessBytes - excessBytes / 8 && Tree.sizeBytes(chosen) < maxInputBytes) {
                chosen.add(file);
                gained += gain;
            }
        }
        for (RunFile file : all) {
            // A repair without the manifest knows that a load is newer only by its file's number.
            if (chosen.contains(file)
                    || (file.id().runSequence() != 0 && files.stream().anyMatch(older -> overlap(older, file)))) {
                files.add(file);
            }
        }
    }

    private static boolean overlap(RunFile one, RunFile other) {
        return Keys.compare(one.start(), other.end()) < 0 && Keys.compare(other.start(), one.end()) < 0;
    }

    /** What each bin of halvings would free in a file. */
    private long[] savingsOf(RunFile file) {
        long[] savings = new long[BINS];
        for (int block = 0; block < file.summary().blocks() && lossyIds.length > 0; block++) {
            try {
                ColumnBlock section = file.peekColumns(block);
                for (int rank = 0; section != null && rank < lossyIds.length; rank++) {
                    int bytes = isSpent(file, block, lossyIds[rank])
                            ? 0
                            : section.rows().sizeBytes(lossyIds[rank]);
                    int bin = bytes > LEAST_BYTES ? binOf(file, block, section.rows(), bytes) : 0;
                    for (; bytes > LEAST_BYTES; bytes /= 2, bin += BINS_PER_HALVING) {
                        savings[bin] += bytes / 2;
                    }
                }
            } catch (MalformedDataException | IndexOutOfBoundsException e) {
                throw file.damage(block, e);
            }
        }
        return savings;
    }

    private int binOf(RunFile file, int block, ColumnBatch rows, int bytes) {
        long time = file.use().timeOf(block);
        int older = 0;
        for (int step = Integer.highestOneBit(times.length); step > 0; step /= 2) {
            older += older + step <= times.length && times[older + step - 1] < time ? step : 0;
        }
        double halvings = Math.log((double) Long.BYTES * rows.size() / bytes) / Math.log(2);
        return (int) (BINS_PER_HALVING * Math.max(0, 1 + halvings + (double) LEAD * older / times.length));
    }

    public Layout layout() {
        return layout;
    }

    /** The files to write again, oldest first. There are none if nothing can be made smaller. */
    public List<RunFile> files() {
        return files;
    }

    /** The size that a column is to have, which is the one that it has if it is to stay. Ask once for each. */
    public int targetBytes(RunFile file, int block, ColumnBatch rows, int field) {
        int bytes = rows.sizeBytes(field);
        if (bytes <= LEAST_BYTES || isSpent(file, block, field)) {
            return bytes;
        }
        for (int bin = binOf(file, block, rows, bytes); bytes > LEAST_BYTES; bytes /= 2, bin += BINS_PER_HALVING) {
            long allowance = allowances.getOrDefault(file, 0L);
            if (bin > threshold || (bin == threshold && allowance <= 0)) {
                break;
            }
            if (bin == threshold) {
                int saved = Math.clamp(allowance, bytes / 4, bytes / 2);
                allowances.put(file, allowance - saved);
                return bytes - saved;
            }
        }
        return bytes;
    }

    public boolean isSpent(RunFile file, int block, int field) {
        return file.use().isSpent(columnNumber(block, field), layout.version());
    }

    /** Keeps later plans from counting on a column that could not be made smaller. */
    public void markSpent(RunFile file, int block, int field) {
        file.use().markSpent(columnNumber(block, field), layout.version());
    }

    private int columnNumber(int block, int field) {
        return block * lossyIds.length + Arrays.binarySearch(lossyIds, field);
    }
}
