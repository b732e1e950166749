package io.colom.cost;

/** What a store corrects, each by itself: the parts of a {@link Cost} in the order of its components, and writes. */
public enum Part {
    LOOKUPS("lookups"),
    RANGES("short ranges"),
    MERGES("merges"),
    SCANS("long scans"),
    SPACE("space"),
    /** The log and the memtable, which belong to no level and have no format. */
    WRITES("writes");

    /** The words that a sentence has for the part. */
    public final String words;

    Part(String words) {
        this.words = words;
    }
}
