package io.colom.query.exec.operator;

import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.value.Interval;
import io.colom.query.value.Vector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result's rows, some at a time. */
public interface RowStream {
    /** Adds the lines of the plan, with its rows and times if it has run. */
    void print(boolean hasRun, List<String> lines);

    /** Whether it is already known that no more rows will come, so that all can be let go of at once. */
    boolean isSpent();

    /** Lets go of all rows. No thread may be reading. The plan can still be printed. */
    void close();
    /** Gives the next rows, which may be an empty list; or null at the end. */
    @Nullable
    List<@Nullable Object[]> next();

    /** Computes the outputs, as Java values, for the rows that a frame is focused on. */
    static List<@Nullable Object[]> compute(List<Term> outputs, Frame frame) {
        List<@Nullable Object[]> rows = new ArrayList<>(frame.size());
        for (int row = 0; row < frame.size(); row++) {
            rows.add(new @Nullable Object[outputs.size()]);
        }
        int mark = frame.mark();
        for (int column = 0; column < outputs.size(); column++) {
            Vector values = frame.get(outputs.get(column));
            boolean shared = values.type.isString() && values.strings.size() < values.size;
            @Nullable Object[] strings = new Object[shared ? values.strings.size() : 0];
            for (int row = 0; row < values.size; row++) {
                if (shared && !values.isNull(row)) {
                    int entry = (int) values.words[row];
                    strings[entry] = strings[entry] == null ? values.get(row) : strings[entry];
                    rows.get(row)[column] = strings[entry];
                } else {
                    Object value = values.get(row);
                    rows.get(row)[column] = value instanceof Interval interval ? interval.toDuration() : value;
                }
            }
            frame.trim(mark);
        }
        return rows;
    }
}
