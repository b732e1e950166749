package io.colom.cli.transfer;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.colom.cli.input.InputException;
import io.colom.table.Aim;
import io.colom.table.Column;
import io.colom.table.Encoding;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A schema as JSON: <code>{"columns": [{"name": "id", "type": "LONG"}], "key": ["id"]}</code>. */
public final class SchemaFile {
    /** More than the widest table needs. A larger file is data, given here by mistake. */
    private static final int MAX_BYTES = 8 << 20;

    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private SchemaFile() {}

    public static void write(Path file, Schema schema) throws IOException {
        ObjectNode root = JSON.createObjectNode();
        ArrayNode columns = root.putArray("columns");
        for (Column column : schema.columns()) {
            ObjectNode node = columns.addObject()
                    .put("name", column.name())
                    .put("type", column.type().toString());
            if (!column.isKey() && !column.isNullable()) {
                node.put("notNull", true);
            }
            if (column.maxError() > 0) {
                node.put("maxError", column.maxError());
            }
            if (column.pin() != null) {
                node.put("pin", column.pin().name());
            }
        }
        ArrayNode key = root.putArray("key");
        schema.keyColumns().forEach(column -> key.add(column.name()));
        if (!schema.aim().equals(Aim.BALANCE)) {
            root.put("aim", schema.aim().name());
        }
        Files.writeString(file, root.toPrettyString() + "\n");
    }

    public static Schema read(Path file) throws IOException {
        try (InputStream bytes = Files.newInputStream(file)) {
            return toSchema(JSON.readTree(bytes.readNBytes(MAX_BYTES)));
        } catch (JsonProcessingException e) {
            throw new InputException(
                    file + " is not a schema: it is not one JSON object, as export --schema writes", e);
        } catch (IllegalArgumentException e) {
            throw new InputException(file + " is not a schema: " + e.getMessage(), e);
        }
    }

    private static Schema toSchema(JsonNode root) {
        List<String> key =
                array(root, "key").stream().map(name -> text(name, "key")).toList();
        Schema.Builder schema = Schema.builder().keyOrder(key.toArray(String[]::new));
        for (JsonNode column : array(root, "columns")) {
            String name = text(column.path("name"), "name");
            Type type = Type.parse(text(column.path("type"), "type"));
            if (key.stream().anyMatch(name::equalsIgnoreCase)) {
                schema.key(name, type);
            } else {
                schema.column(name, type);
            }
            if (column.path("notNull").asBoolean()) {
                schema.notNull(name);
            }
            if (column.has("maxError")) {
                schema.lossy(name, column.path("maxError").asDouble());
            }
            if (column.has("pin")) {
                schema.pin(name, Encoding.parse(text(column.path("pin"), "pin")));
            }
        }
        if (root.has("aim")) {
            schema.aim(Aim.parse(text(root.path("aim"), "aim")));
        }
        return schema.build();
    }

    private static List<JsonNode> array(JsonNode root, String field) {
        if (!root.path(field).isArray()) {
            throw new IllegalArgumentException("it has no array \"" + field + "\"");
        }
        return root.path(field).valueStream().toList();
    }

    private static String text(JsonNode node, String what) {
        if (!node.isTextual()) {
            throw new IllegalArgumentException("each \"" + what + "\" must be a string");
        }
        return node.textValue();
    }
}
