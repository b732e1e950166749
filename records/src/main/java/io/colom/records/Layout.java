package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.column.Tradeoff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Every column that a table has ever had, from which follows the shape of a row of any version. Immutable. A change
 * makes a new version and rewrites no row.
 *
 * <pre>
 * varint version, u8 aim, varint n, then n fields
 * varint diskBudget, between the aim and n, only if the aim has 64 added
 * </pre>
 */
public final class Layout {
    public static final int FIRST_VERSION = 1;
    private static final int HAS_BUDGET = 64;

    /** The ids of the key's fields, in the key's order; and of all others, ascending. */
    final int[] keyIds;

    final int[] valueIds;

    /** The ids of the lossy fields, ascending. A field that has been lossy stays so. */
    final int[] lossyIds;

    private final int version;
    private final Tradeoff tradeoff;
    private final List<Field> fields;
    private final long diskBudget;

    public Layout(int version, Tradeoff tradeoff, List<Field> fields) {
        this(version, tradeoff, fields, 0);
    }

    public Layout(int version, Tradeoff tradeoff, List<Field> fields, long diskBudget) {
        this.diskBudget = diskBudget;
        lossyIds = IntStream.range(0, fields.size())
                .filter(id -> fields.get(id).traits().isLossy())
                .toArray();
        this.tradeoff = tradeoff;
        this.version = version;
        this.fields = List.copyOf(fields);
        keyIds = IntStream.range(0, fields.size())
                .filter(id -> fields.get(id).isKey())
                .boxed()
                .sorted(Comparator.comparingInt(id -> fields.get(id).keyRank()))
                .mapToInt(Integer::intValue)
                .toArray();
        valueIds = IntStream.range(0, fields.size())
                .filter(id -> !fields.get(id).isKey())
                .toArray();
    }

    public int version() {
        return version;
    }

    public Tradeoff tradeoff() {
        return tradeoff;
    }

    /** The bytes that the table's files may take, or zero for any number. */
    public long diskBudget() {
        return diskBudget;
    }

    /** The next version, with another disk budget. */
    public Layout budgeting(long bytes) {
        return new Layout(version + 1, tradeoff, fields, bytes);
    }

    /** Whether any field is lossy, even one that has been dropped. */
    public boolean isLossy() {
        return lossyIds.length > 0;
    }

    public int[] lossyIds() {
        return lossyIds.clone();
    }

    /** By id. */
    public List<Field> fields() {
        return fields;
    }

    public Field field(int id) {
        return fields.get(id);
    }

    /** The columns that it has now, in order. */
    public List<Field> live() {
        return Arrays.stream(liveIds()).mapToObj(fields::get).toList();
    }

    /** The ids of the fields that have not been dropped. */
    public int[] liveIds() {
        return IntStream.range(0, fields.size())
                .filter(id -> fields.get(id).isLive())
                .boxed()
                .sorted(Comparator.comparingInt(this::placeOf))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** What the columns are ordered by: a field's id, or the id of the first field that stood in its place. */
    public int placeOf(int id) {
        return field(id).succeeds() == Field.NONE ? id : field(id).succeeds();
    }

    /** The key's columns, in the key's order. */
    public List<Field> key() {
        return Arrays.stream(keyIds).mapToObj(fields::get).toList();
    }

    public Layout adding(String name, Kind kind, int precision, int scale) {
        List<Field> next = new ArrayList<>(fields);
        next.add(new Field(name, kind, precision, scale, 0, version + 1, 0));
        return new Layout(version + 1, tradeoff, next, diskBudget);
    }

    /** The next version, with more fields that are staged in it. Those that a failed load left staged are dropped. */
    public Layout staging(List<Field> more) {
        List<Field> next = new ArrayList<>(fields);
        next.replaceAll(field -> field.staged() ? field.with(field.name(), version + 1) : field);
        next.addAll(more);
        return new Layout(version + 1, tradeoff, next, diskBudget);
    }

    /** The next version, in which the staged fields are columns, and the columns that they succeed are dropped. */
    public Layout promoting() {
        Set<Integer> taken =
                fields.stream().filter(Field::staged).map(Field::succeeds).collect(Collectors.toSet());
        List<Field> next = new ArrayList<>();
        for (Field field : fields) {
            boolean isSucceeded = field.isLive() && taken.contains(placeOf(next.size()));
            next.add(field.with(field.name(), isSucceeded ? version + 1 : field.droppedIn()));
        }
        return new Layout(version + 1, tradeoff, next, diskBudget);
    }

    /** The next version, in which a column has other traits. */
    public Layout declaring(int id, Traits traits) {
        List<Field> next = new ArrayList<>(fields);
        next.set(id, field(id).with(traits));
        return new Layout(version + 1, tradeoff, next, diskBudget);
    }

    /** The ids of the columns outside the key that refuse null. */
    public int[] requiredIds() {
        return Arrays.stream(valueIds)
                .filter(id -> field(id).isLive() && field(id).traits().notNull())
                .toArray();
    }

    /** Whether a column outside the key is null in an encoded row. */
    public boolean isNull(byte[] row, int id) {
        return Cells.find(this, row, id) == null;
    }

    /** Where the field of a rank, from one, begins in the first {@code length} bytes of an encoded key. */
    int startInKey(int rank, byte[] key, int length) {
        int at = 0;
        for (int before = 0; before < rank - 1; before++) {
            Kind kind = field(keyIds[before]).kind();
            at = kind.isString() ? KeyCodec.endOfString(key, at, length) : at + kind.wordBytes;
        }
        return at;
    }

    public Layout dropping(Field field) {
        return replacing(field, field.name(), version + 1);
    }

    public Layout renaming(Field field, String name) {
        return replacing(field, name, 0);
    }

    private Layout replacing(Field old, String name, int droppedIn) {
        List<Field> next = new ArrayList<>(fields);
        next.set(fields.indexOf(old), old.with(name, droppedIn));
        return new Layout(version + 1, tradeoff, next, diskBudget);
    }

    /** Whether changes can have made this of another layout, so that it reads that one's rows. */
    public boolean descendsFrom(Layout older) {
        return older.version <= version
                && older.fields.size() <= fields.size()
                && Arrays.equals(older.keyIds, keyIds)
                && IntStream.range(0, older.fields.size())
                        .allMatch(id -> older.field(id).kind() == field(id).kind()
                                && older.field(id).addedIn() == field(id).addedIn());
    }

    public void encode(ByteSink out) {
        out.putVarint(version).putByte(tradeoff.number() | (diskBudget == 0 ? 0 : HAS_BUDGET));
        if (diskBudget != 0) {
            out.putVarint(diskBudget);
        }
        out.putVarint(fields.size());
        fields.forEach(field -> field.encode(out));
    }

    public static Layout decode(ByteScanner in) {
        int version = in.getCount(Integer.MAX_VALUE);
        int aim = in.getUnsignedByte();
        Tradeoff tradeoff = Tradeoff.withNumber(aim & ~HAS_BUDGET);
        long diskBudget = (aim & HAS_BUDGET) == 0 ? 0 : in.getVarint();
        if (diskBudget < 0) {
            throw new MalformedDataException("a disk budget is negative");
        }
        int count = in.getCount(in.remaining());
        List<Field> fields = new ArrayList<>();
        while (fields.size() < count) {
            fields.add(Field.decode(in, version, count));
        }
        Layout layout = new Layout(version, tradeoff, fields, diskBudget);
        int keyFields = layout.keyIds.length;
        if (keyFields == 0
                || IntStream.range(0, keyFields)
                        .anyMatch(rank -> fields.get(layout.keyIds[rank]).keyRank() != rank + 1)) {
            throw new MalformedDataException("the fields of a table make no key");
        }
        if (layout.key().stream().anyMatch(field -> !field.isLive() || field.addedIn() != FIRST_VERSION)) {
            throw new MalformedDataException("the key of a table has changed");
        }
        return layout;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Layout layout
                && version == layout.version
                && tradeoff == layout.tradeoff
                && diskBudget == layout.diskBudget
                && fields.equals(layout.fields);
    }

    @Override
    public int hashCode() {
        return 31 * version + fields.hashCode();
    }

    @Override
    public String toString() {
        return "version " + version + ": "
                + live().stream()
                        .map(field -> field.name() + " " + field.typeName() + (field.isKey() ? " key" : ""))
                        .collect(Collectors.joining(", "));
    }
}
