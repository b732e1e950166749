package io.colom.compaction;

import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.RunFile;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/**
 * Estimates how many bytes of separated values pass a test, from a sample of the references to them. A reference's
 * chance to be tested goes with the size of its value, so a few huge values are found among any number of small ones.
 * The same files give the same sample.
 */
final class ValueSample {
    private static final int SAMPLED_BLOCKS = 64;
    private static final int SAMPLED_VALUES = 512;

    private final FileCursor cursor = new FileCursor(new Entry());
    private final SplittableRandom random = new SplittableRandom(0);
    private final Predicate<FileCursor> test;
    private final double totalBytes;

    /** The bytes of the lighter blocks that no sampled block stands for yet. */
    private double skippedBytes;

    private double testedBytes;
    private double passedBytes;

    private ValueSample(long totalBytes, Predicate<FileCursor> test) {
        this.totalBytes = (double) totalBytes;
        this.test = test;
    }

    /** About the stored bytes of the values whose references, in some files of runs, pass a test. */
    static long bytesThat(List<RunFile> files, Predicate<FileCursor> test) {
        ValueSample sample = new ValueSample(Tree.valueBytes(files), test);
        for (RunFile file : files) {
            file.forEachReferringBlock((block, bytes) -> sample.offer(file, block, (double) bytes));
        }
        return (long) (sample.totalBytes * sample.passedBytes / Math.max(1, sample.testedBytes));
    }

    private void offer(RunFile file, int block, double bytes) {
        double spacing = totalBytes / SAMPLED_BLOCKS;
        if (bytes >= spacing) {
            testBlock(file, block, 1);
            return;
        }
        skippedBytes += bytes;
        if (skippedBytes >= spacing) {
            skippedBytes -= spacing;
            testBlock(file, block, spacing / bytes);
        }
    }

    /** Tests references of a block that stands for {@code scale} times its own bytes. */
    private void testBlock(RunFile file, int block, double scale) {
        double spacing = totalBytes / SAMPLED_VALUES;
        cursor.open(file);
        for (boolean found = cursor.firstOf(block); found && cursor.block() == block; found = cursor.next()) {
            double bytes = scale * cursor.separatedBytes();
            // Chance decides, since every so many keys might fall in step with those that are overwritten.
            if (bytes > 0 && random.nextDouble() * spacing < bytes) {
                double weight = Math.max(bytes, spacing);
                testedBytes += weight;
                passedBytes += test.test(cursor) ? weight : 0;
            }
        }
    }
}
