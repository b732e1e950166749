package io.colom.cli.input;

import java.io.IOException;
import java.util.function.Consumer;

/** A file whose format and layout are settled, so that every pass over it yields the same rows. */
public sealed interface Input permits TextInput, ParquetInput {
    /** Works out what the options leave open, and tells {@code notes} of each choice that the user might not expect. */
    static Input examine(Source source, ReadOptions options, Expectation expected, Consumer<String> notes)
            throws IOException {
        boolean isParquet = options.format == null
                ? source.isParquet() || FileFormat.ofName(source.name()) == FileFormat.PARQUET
                : options.format == FileFormat.PARQUET;
        return isParquet ? new ParquetInput(source, options) : TextInput.examine(source, options, expected, notes);
    }

    /** Starts a pass, which progress messages call {@code activity}. Only the first pass makes notes. */
    InputRows open(String activity) throws IOException;

    String name();

    /** What a message puts before {@link InputRow#line}. */
    String rowWord();

    /** What separates the fields. In a format without a delimiter, that is a comma. */
    char delimiter();
}
