package io.colom.cli.parquet;

import static org.apache.parquet.schema.LogicalTypeAnnotation.dateType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.decimalType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timestampType;

import com.google.common.io.CountingOutputStream;
import io.colom.table.Column;
import io.colom.table.Type;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes the rows of a table as a Parquet file. Until {@link #finish}, it has no footer, and no reader takes it. */
public final class ParquetOutput {
    /** A row group is held on the heap until it is full. */
    private static final long ROW_GROUP_BYTES = 32 << 20;

    private static final int MAX_INT32_DIGITS = 9;

    /** A key in the footer, which says that even the extreme dates and timestamps are not infinity. */
    static final String FINITE_TIMES = "colom.finite-times";

    private final ParquetWriter<List<@Nullable Object>> writer;

    /** The stream stays the caller's to close. */
    public ParquetOutput(OutputStream stream, List<Column> columns) throws IOException {
        writer = new Builder(stream, columns)
                .withConf(new PlainParquetConfiguration())
                .withCodecFactory(new PageCodecs())
                .withCompressionCodec(PageCodecs.WRITTEN)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .withMinRowCountForPageSizeCheck(1)
                .build();
    }

    public void write(List<@Nullable Object> values) {
        try {
            writer.write(values);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the output: " + e.getMessage(), e);
        }
    }

    public void finish() throws IOException {
        writer.close();
    }

    /** A timestamp is marked as one without a zone. DuckDB would cut one with a zone to microseconds. */
    private static org.apache.parquet.schema.Type fieldOf(Column column) {
        Type type = column.type();
        PrimitiveTypeName physical = switch (type.name()) {
            case "BOOLEAN" -> PrimitiveTypeName.BOOLEAN;
            case "INT", "DATE" -> PrimitiveTypeName.INT32;
            case "LONG", "TIMESTAMP", "TIMESTAMP_NANOS" -> PrimitiveTypeName.INT64;
            case "DECIMAL" -> type.precision() <= MAX_INT32_DIGITS ? PrimitiveTypeName.INT32 : PrimitiveTypeName.INT64;
            case "DOUBLE" -> PrimitiveTypeName.DOUBLE;
            case "STRING", "BYTES" -> PrimitiveTypeName.BINARY;
            default -> throw new IllegalArgumentException("Parquet has no type for " + column);
        };
        var field = Types.primitive(physical, column.isKey() ? Repetition.REQUIRED : Repetition.OPTIONAL);
        return (switch (type.name()) {
                    case "STRING" -> field.as(stringType());
                    case "DATE" -> field.as(dateType());
                    case "TIMESTAMP" -> field.as(timestampType(false, TimeUnit.MICROS));
                    case "TIMESTAMP_NANOS" -> field.as(timestampType(false, TimeUnit.NANOS));
                    case "DECIMAL" -> field.as(decimalType(type.scale(), type.precision()));
                    default -> field;
                })
                .named(column.name());
    }

    private static void add(RecordConsumer field, Type type, Object value) {
        switch (value) {
            case Boolean truth -> field.addBoolean(truth);
            case Integer whole -> field.addInteger(whole);
            case Long whole -> field.addLong(whole);
            case Double real -> field.addDouble(real);
            case String text -> field.addBinary(Binary.fromString(text));
            case byte[] bytes -> field.addBinary(Binary.fromConstantByteArray(bytes));
            case LocalDate date -> field.addInteger(Math.toIntExact(date.toEpochDay()));
            case BigDecimal exact
            when type.precision() <= MAX_INT32_DIGITS ->
                field.addInteger(exact.unscaledValue().intValueExact());
            case BigDecimal exact -> field.addLong(exact.unscaledValue().longValueExact());
            // Near the least instant the product wraps around, and the sum wraps back.
            case Instant time
            when type.equals(Type.TIMESTAMP) ->
                field.addLong(time.getEpochSecond() * 1_000_000 + time.getNano() / 1000);
            case Instant time -> field.addLong(time.getEpochSecond() * 1_000_000_000 + time.getNano());
            default -> throw new IllegalArgumentException("Parquet has no type for " + value.getClass());
        }
    }

    private static final class Rows extends WriteSupport<List<@Nullable Object>> {
        private final List<Column> columns;
        private @Nullable RecordConsumer consumer;

        Rows(List<Column> columns) {
            this.columns = columns;
        }

        @Override
        @SuppressWarnings("deprecation") // It is abstract.
        public WriteContext init(Configuration unused) {
            return init(new PlainParquetConfiguration());
        }

        @Override
        public WriteContext init(ParquetConfiguration unused) {
            return new WriteContext(
                    new MessageType(
                            "schema",
                            columns.stream().map(ParquetOutput::fieldOf).toList()),
                    Map.of(FINITE_TIMES, "true"));
        }

        @Override
        public void prepareForWrite(RecordConsumer next) {
            consumer = next;
        }

        @Override
        public void write(List<@Nullable Object> values) {
            RecordConsumer row = Objects.requireNonNull(consumer);
            row.startMessage();
            for (int i = 0; i < columns.size(); i++) {
                Object value = values.get(i);
                if (value != null) {
                    Column column = columns.get(i);
                    row.startField(column.name(), i);
                    add(row, column.type(), value);
                    row.endField(column.name(), i);
                }
            }
            row.endMessage();
        }
    }

    private static final class Builder extends ParquetWriter.Builder<List<@Nullable Object>, Builder> {
        private final List<Column> columns;

        Builder(OutputStream stream, List<Column> columns) {
            super(new StreamFile(stream));
            this.columns = columns;
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        @SuppressWarnings("deprecation") // It is abstract.
        protected Rows getWriteSupport(Configuration unused) {
            return new Rows(columns);
        }

        @Override
        protected Rows getWriteSupport(ParquetConfiguration unused) {
            return new Rows(columns);
        }
    }

    private record StreamFile(OutputStream stream) implements OutputFile {
        @Override
        public PositionOutputStream create(long blockSizeHint) {
            CountingOutputStream counter = new CountingOutputStream(new BufferedOutputStream(stream));
            return new DelegatingPositionOutputStream(counter) {
                @Override
                public long getPos() {
                    return counter.getCount();
                }

                @Override
                public void close() throws IOException {
                    flush();
                }
            };
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSizeHint) {
            return create(blockSizeHint);
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
