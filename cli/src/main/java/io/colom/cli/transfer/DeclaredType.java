package io.colom.cli.transfer;

import io.colom.table.Type;
import org.jspecify.annotations.Nullable;

/**
 * A column's type as the user or the table gives it.
 *
 * @param epoch if the cells are numbers that stand for timestamps
 */
record DeclaredType(Type type, @Nullable Epoch epoch) {
    static DeclaredType parse(String text) {
        for (Epoch epoch : Epoch.values()) {
            if (epoch.name().equalsIgnoreCase(text)) {
                return new DeclaredType(epoch.type(), epoch);
            }
        }
        try {
            return new DeclaredType(Type.parse(text), null);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    e.getMessage()
                            + "; --type also takes epoch_s, epoch_ms, epoch_us, epoch_ns, serial_date and serial_time",
                    e);
        }
    }

    boolean isWrittenAsNumber() {
        return epoch != null
                || type.equals(Type.INT)
                || type.equals(Type.LONG)
                || type.equals(Type.DOUBLE)
                || type.precision() > 0;
    }

    boolean isWrittenAsDate() {
        return epoch == null && (type.equals(Type.DATE) || isTimestamp(type));
    }

    /** Whether a column of an existing table can be read in this way. */
    boolean suits(Type existing) {
        return type.equals(existing) || (epoch != null && isTimestamp(existing));
    }

    private static boolean isTimestamp(Type type) {
        return type.equals(Type.TIMESTAMP) || type.equals(Type.TIMESTAMP_NANOS);
    }
}
