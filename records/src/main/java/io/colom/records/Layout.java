package io.colom.records;

import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Every column that a table has ever had, from which follows the shape of a row of any version. Immutable. A change
 * makes a new version and rewrites no row.
 *
 * <pre>
 * varint version, varint n, then n fields
 * </pre>
 */
public record Layout(int version, List<Field> fields) {
    public static final int FIRST_VERSION = 1;

    public Layout {
        fields = List.copyOf(fields);
    }

    /** The columns that it has now, in order. */
    public List<Field> live() {
        return fields.stream().filter(field -> field.isIn(version)).toList();
    }

    /** The key's columns, in the key's order. */
    public List<Field> key() {
        return fields.stream()
                .filter(Field::isKey)
                .sorted(Comparator.comparingInt(Field::keyRank))
                .toList();
    }

    public Layout adding(String name, Kind kind, int precision, int scale) {
        List<Field> next = new ArrayList<>(fields);
        next.add(new Field(name, kind, precision, scale, 0, version + 1, 0));
        return new Layout(version + 1, next);
    }

    public Layout dropping(Field field) {
        return replacing(field, field.name(), version + 1);
    }

    public Layout renaming(Field field, String name) {
        return replacing(field, name, 0);
    }

    private Layout replacing(Field old, String name, int droppedIn) {
        List<Field> next = new ArrayList<>(fields);
        next.set(
                fields.indexOf(old),
                new Field(name, old.kind(), old.precision(), old.scale(), old.keyRank(), old.addedIn(), droppedIn));
        return new Layout(version + 1, next);
    }

    public void encode(ByteSink out) {
        out.putVarint(version).putVarint(fields.size());
        fields.forEach(field -> field.encode(out));
    }

    public static Layout decode(ByteScanner in) {
        int version = in.getCount(Integer.MAX_VALUE);
        int count = in.getCount(in.remaining());
        List<Field> fields = new ArrayList<>();
        while (fields.size() < count) {
            fields.add(Field.decode(in, version, count));
        }
        return new Layout(version, fields);
    }
}
