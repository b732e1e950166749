package io.colom.bench.codecs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.codecs.column.Codec;
import io.colom.codecs.kernel.Selection;
import io.colom.table.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One column of one section, before it is encoded. It has either words or strings. */
final class SampleBatch {
    final Form form;
    final long[] words = new long[Selection.MAX_ROWS];
    final StringList strings = new StringList();
    final Selection nulls = new Selection();

    /** What the values are to the codecs. */
    enum Form {
        INTEGERS,
        DOUBLES,
        STRINGS;

        static Form of(Type type) {
            if (type.equals(Type.STRING) || type.equals(Type.BYTES)) {
                return STRINGS;
            }
            return type.equals(Type.DOUBLE) ? DOUBLES : INTEGERS;
        }

        boolean fits(Codec codec) {
            return this == STRINGS ? codec.holdsStrings() : codec.holdsWords(this == DOUBLES);
        }
    }

    /** Takes values as a table's rows hold them. */
    SampleBatch(Type type, List<? extends @Nullable Object> values) {
        form = Form.of(type);
        nulls.selectNone(values.size());
        for (int row = 0; row < values.size(); row++) {
            Object value = values.get(row);
            if (value == null) {
                nulls.add(row);
            }
            if (form == Form.STRINGS) {
                byte[] bytes = value == null ? new byte[0] : bytesOf(value);
                strings.add(bytes, 0, bytes.length);
            } else if (value != null) {
                words[row] = wordOf(value, type);
            }
        }
    }

    static byte[] bytesOf(Object value) {
        return value instanceof String text ? text.getBytes(UTF_8) : (byte[]) value;
    }

    static long wordOf(Object value, Type type) {
        return switch (value) {
            case Boolean flag -> flag ? 1 : 0;
            case Double number -> Doubles.toWord(number);
            case BigDecimal number -> number.unscaledValue().longValueExact();
            case LocalDate date -> date.toEpochDay();
            case Instant time ->
                type.equals(Type.TIMESTAMP)
                        ? time.getEpochSecond() * 1_000_000 + time.getNano() / 1000
                        : time.getEpochSecond() * 1_000_000_000 + time.getNano();
            default -> ((Number) value).longValue();
        };
    }

    int size() {
        return nulls.size();
    }

    byte[] string(int row) {
        return Arrays.copyOfRange(strings.array(), strings.start(row), strings.end(row));
    }

    void write(ColumnWriter writer, int column, ByteSink out) {
        if (form == Form.STRINGS) {
            writer.writeStrings(column, strings, nulls, out);
        } else {
            writer.writeWords(column, words.clone(), nulls, form == Form.DOUBLES, out);
        }
    }
}
