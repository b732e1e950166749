package io.colom.cli.transfer;

import org.jspecify.annotations.Nullable;

/**
 * A column of the file that goes into the table.
 *
 * @param position among the cells of a row
 * @param name as the table has it
 * @param declared null if the type is to be inferred
 */
record FileColumn(
        int position,
        String name,
        ColumnSurvey survey,
        @Nullable DeclaredType declared) {
    boolean holdsNumbers() {
        return declared == null ? survey.holdsNumbers() : declared.isWrittenAsNumber();
    }

    boolean holdsDates() {
        return declared == null ? survey.holdsDates() : declared.isWrittenAsDate();
    }
}
