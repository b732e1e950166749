package io.colom.bench.formats;

/** The panels of the CoLoM paper's Figures 6.3 to 6.8, each with what the paper says of VEST against SSTable. */
public enum PaperFigure {
    LOOKUP_BY_VALUE("6.3", "Point lookup", Axis.VALUE_BYTES, "ns", "2-3x"),
    LOOKUP_BY_ENTRIES("6.3", "Point lookup", Axis.ENTRIES, "ns", "2-3x"),
    RANGE_BY_VALUE("6.4", "Range of 100 entries", Axis.VALUE_BYTES, "ns", "1.5-2x"),
    RANGE_BY_ENTRIES("6.4", "Range of 100 entries", Axis.ENTRIES, "ns", "1.5-2x"),
    MERGE_BY_VALUE("6.5", "Merge of two runs", Axis.VALUE_BYTES, "ms", "1.05-1.2x"),
    MERGE_BY_ENTRIES("6.5", "Merge of two runs", Axis.ENTRIES, "ms", "1.05-1.2x"),
    MERGE_BY_VALUE_AT_2_MIB("6.5", "Merge of two runs of 2 MiB", Axis.VALUE_BYTES, "ms", "1.05-1.2x"),
    USER_MERGE_BY_VALUE("6.6", "The merge's user time", Axis.VALUE_BYTES, "ms", "not given"),
    USER_MERGE_BY_ENTRIES("6.6", "The merge's user time", Axis.ENTRIES, "ms", "not given"),
    USER_MERGE_BY_VALUE_AT_2_MIB("6.6", "The 2 MiB merge's user time", Axis.VALUE_BYTES, "ms", "not given"),
    SIZE("6.7", "File size", Axis.ENTRIES, "MiB", "just under 1x"),
    COMPRESSED_SIZE("6.7", "File size with LZ4", Axis.ENTRIES, "MiB", "just under 1x"),
    YCSB("6.8", "YCSB on a whole store", "workload", "ns an operation", "over 1x");

    final String number;
    final String title;
    final String axis;
    final String unit;
    /** The SSTable's figure over VEST's. */
    final String paperRatio;

    private static final class Axis {
        static final String VALUE_BYTES = "value bytes";
        static final String ENTRIES = "entries";
    }

    PaperFigure(String number, String title, String axis, String unit, String paperRatio) {
        this.number = number;
        this.title = title;
        this.axis = axis;
        this.unit = unit;
        this.paperRatio = paperRatio;
    }
}
