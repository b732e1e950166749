package io.colom.cli.transfer;

import io.colom.cli.input.Cell;
import io.colom.cli.input.InputException;
import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Moment;
import io.colom.cli.spelling.Numeral;
import io.colom.cli.spelling.Words;
import io.colom.table.Type;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one column into values of its type, exactly or not at all. */
record Conversion(String column, DeclaredType declared, DecimalMark mark, DateOrder order) {
    Type type() {
        return declared.type();
    }

    @Nullable
    Object convert(Cell cell, long line) {
        if (cell.kind() == Cell.Kind.NULL) {
            return null;
        }
        if (type().equals(Type.STRING)) {
            return cell.text();
        }
        String text = Words.unpadded(cell.text());
        boolean isFigure = declared.isWrittenAsNumber() || declared.isWrittenAsDate();
        if (text.isEmpty() ? !type().equals(Type.BYTES) : (isFigure && Words.isNotAvailable(text))) {
            return null;
        }
        Object value;
        try {
            value = parse(text, cell.kind() == Cell.Kind.JSON_LITERAL ? DecimalMark.POINT : mark);
        } catch (ArithmeticException | DateTimeException | IllegalArgumentException _) {
            value = null;
        }
        if (value == null) {
            throw new InputException(
                    new Sighting(line, text).describe(column) + " is not a value of type " + type() + hint(text));
        }
        return value;
    }

    private @Nullable Object parse(String text, DecimalMark cellMark) {
        if (declared.isWrittenAsNumber()) {
            Numeral numeral = Numeral.parse(text, cellMark);
            if (numeral != null) {
                return fromNumeral(numeral);
            }
            return type().equals(Type.DOUBLE) ? Words.toNonFinite(text) : null;
        }
        if (declared.isWrittenAsDate()) {
            Moment moment = Moment.parse(text, order);
            if (moment == null) {
                return null;
            }
            return type().equals(Type.DATE) ? toDate(moment) : moment.instant();
        }
        return type().equals(Type.BOOLEAN) ? toBoolean(text) : HexFormat.of().parseHex(text);
    }

    private @Nullable Object fromNumeral(Numeral numeral) {
        Epoch epoch = declared.epoch();
        if (epoch != null) {
            return epoch.toInstant(new BigDecimal(numeral.plain()));
        }
        if (type().equals(Type.DOUBLE)) {
            return numeral.toDouble();
        }
        if (type().equals(Type.LONG) && numeral.whole()) {
            return Long.valueOf(numeral.plain());
        }
        BigDecimal exact = new BigDecimal(numeral.plain());
        if (type().equals(Type.LONG)) {
            return exact.longValueExact();
        }
        if (type().equals(Type.INT)) {
            return exact.intValueExact();
        }
        BigDecimal scaled = exact.setScale(type().scale());
        return scaled.precision() <= type().precision() ? scaled : null;
    }

    private static @Nullable LocalDate toDate(Moment moment) {
        OffsetDateTime time = moment.instant().atOffset(ZoneOffset.UTC);
        return time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : null;
    }

    private static @Nullable Boolean toBoolean(String text) {
        return switch (text) {
            case "1" -> true;
            case "0" -> false;
            default -> Words.toBoolean(text);
        };
    }

    private String hint(String text) {
        boolean countsTime = declared.isWrittenAsDate()
                && !type().equals(Type.DATE)
                && Numeral.parse(text, DecimalMark.POINT) != null;
        if (countsTime) {
            return "; if it counts from 1970, add --type " + column + "=epoch_s, epoch_ms, epoch_us or epoch_ns";
        }
        return type().equals(Type.BYTES) ? ", which is written in hexadecimal" : "";
    }
}
