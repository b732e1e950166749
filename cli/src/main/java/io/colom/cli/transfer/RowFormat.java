package io.colom.cli.transfer;

import io.colom.cli.input.FileFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes rows of named values as lines of text. */
public sealed interface RowFormat permits DelimitedFormat, JsonFormat {
    /** A format that import reads back exactly. */
    static RowFormat exact(FileFormat format, List<String> names) {
        return format == FileFormat.JSONL ? new JsonFormat(names) : new DelimitedFormat(format, names, false);
    }

    /** CSV or TSV in which a spreadsheet takes no text for a formula, a number or a date. */
    static RowFormat forSpreadsheet(FileFormat format, List<String> names) {
        return new DelimitedFormat(format, names, true);
    }

    /** The line above the rows, if the format has one. */
    @Nullable
    String header();

    String line(List<@Nullable Object> values);
}
