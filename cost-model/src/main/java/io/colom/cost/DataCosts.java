package io.colom.cost;

import java.util.function.DoubleBinaryOperator;

/**
 * All that one kind of data costs.
 *
 * @param columns of a table, its key's included; 0 for a keyspace, whose values are opaque
 * @param entryBytes of a key and its value together, before compression
 */
public record DataCosts(
        int columns,
        double entryBytes,
        MemtableCosts memtable,
        FormatCosts sstable,
        FormatCosts vest,
        ValueCosts values) {
    /** Table 6.3 of the CoLoM paper, and the scan times of its section 6.3.2. It gives both formats about one size. */
    public static final DataCosts PAPER = new DataCosts(
            0,
            132,
            MemtableCosts.NONE,
            FormatCosts.of(Curve.unbounded(179.46, -1740.2), Curve.unbounded(429.87, -5.01e6), 14.5, 132),
            FormatCosts.of(Curve.unbounded(34.98, -251.67), Curve.unbounded(409.41, -7.99e6), 11.5, 132));

    /** The costs of data whose values stay in its runs, as all that a profile measures. */
    public DataCosts(int columns, double entryBytes, MemtableCosts memtable, FormatCosts sstable, FormatCosts vest) {
        this(columns, entryBytes, memtable, sstable, vest, ValueCosts.NONE);
    }

    public FormatCosts of(LevelFormat format) {
        return format == LevelFormat.VEST ? vest : sstable;
    }

    public DataCosts withVest(FormatCosts costs) {
        return new DataCosts(columns, entryBytes, memtable, sstable, costs, values);
    }

    /** These costs with each time of one format multiplied by a factor. */
    public DataCosts withTimes(LevelFormat format, double factor) {
        return new DataCosts(
                columns,
                entryBytes,
                memtable,
                sstable.times(format == LevelFormat.SSTABLE ? factor : 1),
                vest.times(format == LevelFormat.VEST ? factor : 1),
                values);
    }

    /** Describes the kind of data, as in "a table of 8 columns". */
    public String describe() {
        return columns > 0
                ? "a table of " + columns + (columns == 1 ? " column" : " columns")
                : "entries of " + Math.round(entryBytes) + " bytes"
                        + (values.storedBytes() > 0 ? ", with their values in value files" : "");
    }

    /** The measure that the costs grow with: a table's columns, or the bytes of a keyspace's entries. */
    double width() {
        return columns > 0 ? columns : entryBytes;
    }

    DataCosts combine(DataCosts other, DoubleBinaryOperator each) {
        return new DataCosts(
                (int) Math.round(each.applyAsDouble(columns, other.columns)),
                each.applyAsDouble(entryBytes, other.entryBytes),
                memtable.combine(other.memtable, each),
                sstable.combine(other.sstable, each),
                vest.combine(other.vest, each));
    }
}
