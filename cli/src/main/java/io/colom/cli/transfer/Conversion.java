package io.colom.cli.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.cli.input.Cell;
import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Moment;
import io.colom.cli.spelling.Numeral;
import io.colom.cli.spelling.ValueText;
import io.colom.cli.spelling.Vocabulary;
import io.colom.cli.spelling.Zones;
import io.colom.table.Type;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns the cells of one column into values of its type, exactly or not at all.
 *
 * @param rounds whether the user has asked for a double, and so accepts the nearest one for a long number
 */
record Conversion(DeclaredType declared, DecimalMark mark, DateOrder order, Zones zones, boolean rounds) {
    /** What {@link #convert} returns for a cell that is no value of the type. */
    static final Object MISFIT = new Object();

    static final int MAX_DECIMAL_DIGITS = 18;

    private static final Instant FIRST_NANOS = Instant.EPOCH.plusNanos(Long.MIN_VALUE);
    private static final Instant LAST_NANOS = Instant.EPOCH.plusNanos(Long.MAX_VALUE);
    private static final int NANOS_PER_MICRO = 1000;

    Type type() {
        return declared.type();
    }

    Conversion to(Type other) {
        return new Conversion(new DeclaredType(other, null), mark, order, zones, false);
    }

    /** The narrowest conversion from this one on that takes the cell and is not text, or null if there is none. */
    @Nullable
    Conversion widenedFor(Cell cell) {
        if (takes(cell)) {
            return this;
        }
        Type type = type();
        Type wider = switch (type.name()) {
            case "INT" -> Type.LONG;
            case "LONG" -> Type.DOUBLE;
            case "DATE" -> Type.TIMESTAMP;
            case "TIMESTAMP" -> Type.TIMESTAMP_NANOS;
            case "DECIMAL" -> {
                int scale = type.precision() < MAX_DECIMAL_DIGITS ? type.scale() : type.scale() + 1;
                yield scale > MAX_DECIMAL_DIGITS ? null : Type.decimal(MAX_DECIMAL_DIGITS, scale);
            }
            default -> null;
        };
        return wider == null || declared.epoch() != null ? null : to(wider).widenedFor(cell);
    }

    boolean takes(Cell cell) {
        return !MISFIT.equals(convert(cell));
    }

    @Nullable
    Object convert(Cell cell) {
        if (cell.isNull()) {
            return null;
        }
        try {
            Object typed = cell.value();
            return typed == null ? fromText(cell) : Objects.requireNonNullElse(fromValue(typed), MISFIT);
        } catch (ArithmeticException | CharacterCodingException | DateTimeException | IllegalArgumentException _) {
            return MISFIT;
        }
    }

    private @Nullable Object fromText(Cell cell) {
        if (type().equals(Type.STRING)) {
            return cell.text();
        }
        String text = Vocabulary.unpadded(cell.text());
        if (!type().equals(Type.BYTES) && (text.isEmpty() || Vocabulary.isNotAvailable(text))) {
            return null;
        }
        Object value = parse(text, cell.kind() == Cell.Kind.JSON_LITERAL ? DecimalMark.POINT : mark);
        return value == null ? MISFIT : value;
    }

    /** A value of another type is read as its text would be. Bytes have no text but the UTF-8 that they may hold. */
    private @Nullable Object fromValue(Object value) throws CharacterCodingException {
        Type type = type();
        return switch (value) {
            case Boolean _ when type.equals(Type.BOOLEAN) -> value;
            case Integer _ when type.equals(Type.INT) -> value;
            case Long _ when type.equals(Type.LONG) -> value;
            case Double _ when type.equals(Type.DOUBLE) -> value;
            case LocalDate _ when type.equals(Type.DATE) -> value;
            case BigDecimal exact when type.precision() > 0 -> fromDecimal(exact);
            case Instant instant when declared.isWrittenAsDate() -> fromInstant(instant);
            case byte[] bytes
            when type.equals(Type.STRING) ->
                UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            case byte[] _ -> type.equals(Type.BYTES) ? value : null;
            default -> {
                String text = ValueText.of(value);
                yield type.equals(Type.STRING) ? text : type.equals(Type.BYTES) ? null : parse(text, DecimalMark.POINT);
            }
        };
    }

    private @Nullable Object parse(String text, DecimalMark cellMark) {
        if (declared.isWrittenAsNumber()) {
            Numeral numeral = Numeral.parse(text, cellMark);
            numeral = numeral == null ? Numeral.parse(Numeral.undressed(text), cellMark) : numeral;
            if (numeral != null) {
                return fromNumeral(numeral);
            }
            return type().equals(Type.DOUBLE) ? Vocabulary.toNonFinite(text) : null;
        }
        if (declared.isWrittenAsDate()) {
            Moment moment = Moment.parseStated(text, order, zones);
            return moment == null || moment.openZone() != null ? null : fromInstant(moment.instant());
        }
        return type().equals(Type.BOOLEAN)
                ? Vocabulary.toStatedBoolean(text)
                : HexFormat.of().parseHex(text);
    }

    private @Nullable Object fromNumeral(Numeral numeral) {
        Epoch epoch = declared.epoch();
        if (epoch != null) {
            return fromInstant(epoch.toInstant(new BigDecimal(numeral.plain())));
        }
        if (type().equals(Type.DOUBLE)) {
            return !rounds && (numeral.needsLong() || numeral.losesDigits()) ? null : numeral.toDouble();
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
        return fromDecimal(exact);
    }

    private @Nullable Object fromDecimal(BigDecimal exact) {
        BigDecimal scaled = exact.setScale(type().scale());
        return scaled.precision() <= type().precision() ? scaled : null;
    }

    private @Nullable Object fromInstant(Instant instant) {
        if (type().equals(Type.DATE)) {
            OffsetDateTime time = instant.atOffset(ZoneOffset.UTC);
            return time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : null;
        }
        return (type().equals(Type.TIMESTAMP) ? isWholeMicros(instant) : fitsNanos(instant)) ? instant : null;
    }

    static boolean isWholeMicros(Instant instant) {
        return instant.get(ChronoField.NANO_OF_SECOND) % NANOS_PER_MICRO == 0;
    }

    static boolean fitsNanos(Instant instant) {
        return !instant.isBefore(FIRST_NANOS) && !instant.isAfter(LAST_NANOS);
    }
}
