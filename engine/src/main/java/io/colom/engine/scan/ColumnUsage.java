package io.colom.engine.scan;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.records.ColumnBatch;
import io.colom.records.Keys;
import io.colom.run.ColumnBlock;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The bytes that one field takes in a table's sections, and the encodings that it has there. */
public final class ColumnUsage {
    private final Map<String, Long> rowsByEncoding = new TreeMap<>();
    private long sizeBytes;
    private double maxError;

    private ColumnUsage() {}

    /** Returns the usage of each field whose id is below {@code fields}, indexed by id. Reads every section. */
    public static List<ColumnUsage> of(TableScan scan, int fields) {
        List<ColumnUsage> usages =
                Stream.generate(ColumnUsage::new).limit(fields).toList();
        for (List<ScanPart> source : scan.sources(Keys.START, Keys.END)) {
            for (ScanPart part : source) {
                if (part instanceof ScanPart.OfFile stored) {
                    add(stored, usages);
                }
            }
        }
        return usages;
    }

    private static void add(ScanPart.OfFile part, List<ColumnUsage> usages) {
        try {
            ColumnBlock section = part.file.columns(part.firstBlock);
            for (int field = 0; section != null && field < usages.size(); field++) {
                usages.get(field).add(section.rows(), field);
            }
            for (int field = 0; part.firstBlock == 0 && field < usages.size(); field++) {
                usages.get(field).sizeBytes += part.file.dictionaries().sizeBytes(field);
            }
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            throw part.file.damage(part.firstBlock, e);
        }
    }

    private void add(ColumnBatch rows, int field) {
        TypedColumn column = rows.column(field);
        sizeBytes += rows.sizeBytes(field);
        maxError = Math.max(maxError, column instanceof WordColumn words ? words.maxError() : 0);
        rowsByEncoding.merge(column == null ? "null" : column.encoding(), (long) rows.size(), Long::sum);
    }

    public long sizeBytes() {
        return sizeBytes;
    }

    public Map<String, Long> rowsByEncoding() {
        return rowsByEncoding;
    }

    /** The farthest that a stored value may be from the one that was written. */
    public double maxError() {
        return maxError;
    }
}
