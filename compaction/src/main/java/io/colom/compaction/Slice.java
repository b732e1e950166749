package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.DeletedRanges;
import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.Run;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The keys from {@code start} up to {@code end}, as one thread's share of a flush or a compaction. */
@SuppressWarnings("ArrayRecordComponent") // Slices are never compared, and their bounds never change.
public record Slice(byte[] start, byte[] end) {
    public static final Slice ALL = new Slice(Keys.START, Keys.END);

    /** Cuts all keys into at most {@code count} slices that have about as many of some ascending samples each. */
    public static List<Slice> among(List<byte[]> samples, int count) {
        List<Slice> slices = new ArrayList<>();
        byte[] start = Keys.START;
        for (int i = 1; i < count && !samples.isEmpty(); i++) {
            byte[] cut = samples.get(i * samples.size() / count);
            if (Keys.compare(start, cut) < 0) {
                slices.add(new Slice(start, cut));
                start = cut;
            }
        }
        slices.add(new Slice(start, Keys.END));
        return slices;
    }

    /** Cuts all keys into at most {@code count} slices, with about as many blocks of the largest run in each. */
    public static List<Slice> ofRuns(List<Run> runs, int count) {
        List<RunFile> files =
                Collections.max(runs, Comparator.comparingLong(Run::sizeBytes)).files();
        List<byte[]> samples = new ArrayList<>();
        if (count > 1) {
            BlockSamples.forEach(files, count, (file, block) -> {
                FileCursor cursor = new FileCursor(new Entry());
                cursor.open(file);
                samples.add(cursor.firstOf(block) ? cursor.entry().copyKey() : file.start());
            });
        }
        return among(samples, count);
    }

    DeletedRanges clip(DeletedRanges deletions) {
        return start.length == 0 && Keys.isEnd(end) ? deletions : new ClippedDeletions(deletions, start, end);
    }
}
