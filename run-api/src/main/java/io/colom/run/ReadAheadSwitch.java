package io.colom.run;

import io.colom.run.fs.MappedFile;

/**
 * Turns the system's read-ahead off for a mapped file while gets read it and memory is short. Fetching the pages around
 * each one fills an empty cache quickly; but in a cache that is too small they only push others out, and a get reads
 * dozens of pages for one. The sign of that is a page that has been read before and is no longer in memory.
 *
 * <p>Threads race to set the switch, which at worst leaves the advice wrong until it next changes.
 */
final class ReadAheadSwitch {
    /** After this many sampled pages in a row have been found in memory, memory is taken to suffice again. */
    private static final int CALM_SAMPLES = 16;

    private final MappedFile mapping;
    private final MappedPages pages;

    /** Read-ahead is off while this is positive. */
    private volatile int samplesUntilCalm;

    ReadAheadSwitch(MappedFile mapping, MappedPages pages) {
        this.mapping = mapping;
        this.pages = pages;
    }

    /**
     * Tests whether a page that was read before is still in memory, and sets read-ahead accordingly. Call it for only
     * one get in some dozens, since it makes a system call.
     */
    void sample() {
        long offset = pages.anyTouchedOffset();
        if (offset >= 0) {
            set(mapping.isResident(offset) ? Math.max(0, samplesUntilCalm - 1) : CALM_SAMPLES);
        }
    }

    /** Turns read-ahead on, for a reader that goes from block to block. */
    void turnOn() {
        set(0);
    }

    private void set(int samples) {
        int before = samplesUntilCalm;
        if (samples != before) {
            samplesUntilCalm = samples;
            if (samples == 0 || before == 0) {
                mapping.readAhead(samples == 0);
            }
        }
    }
}
