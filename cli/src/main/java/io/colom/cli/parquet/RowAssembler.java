package io.colom.cli.parquet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.colom.cli.spelling.ValueText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Puts the values that the library reads together as rows. A nested value becomes JSON text. */
final class RowAssembler extends RecordMaterializer<@Nullable Object[]> {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    private final Group root;

    RowAssembler(MessageType schema, boolean mayBeInfinite) {
        root = new Group(schema, _ -> {}, true, mayBeInfinite);
    }

    @Override
    public GroupConverter getRootConverter() {
        return root;
    }

    @Override
    public @Nullable Object[] getCurrentRecord() {
        @Nullable Object[] values = root.values;
        for (int i = 0; i < values.length; i++) {
            if (values[i] instanceof JsonNode nested) {
                values[i] = nested.toString();
            }
        }
        return values;
    }

    private static JsonNode toJson(@Nullable Object value) {
        return switch (value) {
            case null -> JSON.nullNode();
            case JsonNode nested -> nested;
            case Boolean truth -> JSON.booleanNode(truth);
            case Double real -> JSON.numberNode(real);
            case BigDecimal exact -> JSON.numberNode(exact);
            case Number whole -> JSON.numberNode(whole.longValue());
            default -> JSON.textNode(ValueText.of(value));
        };
    }

    /** Gathers a value for each field of a group. That of a repeated field is an array. */
    private static final class Group extends GroupConverter {
        private final GroupType type;
        private final Consumer<Object> sink;
        private final boolean isRoot;
        private final List<Converter> fields = new ArrayList<>();
        private @Nullable Object[] values = {};

        Group(GroupType type, Consumer<Object> sink, boolean isRoot, boolean mayBeInfinite) {
            this.type = type;
            this.sink = sink;
            this.isRoot = isRoot;
            for (Type field : type.getFields()) {
                int position = fields.size();
                Consumer<Object> slot = value -> set(position, value);
                fields.add(
                        field.isPrimitive()
                                ? new Leaf(ParquetColumn.ofLeaf(field.asPrimitiveType(), mayBeInfinite), slot)
                                : new Group(field.asGroupType(), slot, false, mayBeInfinite));
            }
        }

        private boolean isRepeated(int position) {
            return type.getType(position).isRepetition(Type.Repetition.REPEATED);
        }

        private void set(int position, Object value) {
            if (isRepeated(position) && values[position] instanceof ArrayNode array) {
                array.add(toJson(value));
            } else {
                values[position] = value;
            }
        }

        @Override
        public Converter getConverter(int position) {
            return fields.get(position);
        }

        @Override
        public void start() {
            values = new @Nullable Object[fields.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = isRepeated(i) ? JSON.arrayNode() : null;
            }
        }

        @Override
        public void end() {
            if (!isRoot) {
                sink.accept(isCollection() ? collection(toJson(values[0])) : struct());
            }
        }

        private boolean isCollection() {
            return type.getLogicalTypeAnnotation() != null && values.length == 1 && isRepeated(0);
        }

        /** A list's elements each lie in a group of their own. A map stays an array of its keys and values. */
        private JsonNode collection(JsonNode entries) {
            Type entry = type.getType(0);
            boolean isWrapped = LogicalTypeAnnotation.listType().equals(type.getLogicalTypeAnnotation())
                    && !entry.isPrimitive()
                    && entry.asGroupType().getFieldCount() == 1
                    // By these two names, older writers mark a group that is the element itself.
                    && !entry.getName().equals("array")
                    && !entry.getName().equals(type.getName() + "_tuple");
            return isWrapped
                    ? JSON.arrayNode()
                            .addAll(entries.valueStream()
                                    .flatMap(JsonNode::valueStream)
                                    .toList())
                    : entries;
        }

        private JsonNode struct() {
            ObjectNode object = JSON.objectNode();
            for (int i = 0; i < values.length; i++) {
                object.set(type.getFieldName(i), toJson(values[i]));
            }
            return object;
        }
    }

    private static final class Leaf extends PrimitiveConverter {
        private final ParquetColumn column;
        private final Consumer<Object> sink;

        Leaf(ParquetColumn column, Consumer<Object> sink) {
            this.column = column;
            this.sink = sink;
        }

        @Override
        public void addBinary(Binary value) {
            sink.accept(column.decode(value.getBytes()));
        }

        @Override
        public void addBoolean(boolean value) {
            sink.accept(column.decode(value));
        }

        @Override
        public void addDouble(double value) {
            sink.accept(column.decode(value));
        }

        @Override
        public void addFloat(float value) {
            sink.accept(column.decode(value));
        }

        @Override
        public void addInt(int value) {
            sink.accept(column.decode(value));
        }

        @Override
        public void addLong(long value) {
            sink.accept(column.decode(value));
        }
    }
}
