package io.colom.query.exec.group;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A hash table that numbers distinct rows of values from zero, as they are first seen. It uses open addressing, on keys
 * of a fixed number of words: one for each column, and then a bit for each null. A string or a wide decimal is first
 * given a number by a {@link StringTable}.
 */
final class KeyTable {
    /** The row numbers 0, 1, 2 and so on, with which {@link #find} looks up every row. */
    static final int[] EVERY_ROW = IntStream.range(0, Selection.MAX_ROWS).toArray();

    private final List<DataType> types;
    private final Account account;
    private final StringTable strings;
    private final int width;
    private long[] keys = {};

    /** The hash slots: one more than a key's number, or zero if empty. */
    private int[] slots = {};

    private int size;
    private long[] wanted = {};

    /** For each column, a cache from the index of a vector's string to its number in {@link #strings}, or -1. */
    private final int[][] stringIds;

    /**
     * For each column, the shared dictionary that {@link #stringIds} is for, or null. A shared dictionary keeps that
     * cache valid for all of its file's sections.
     */
    private final @Nullable StringList[] dictionaries;

    KeyTable(List<DataType> types, boolean nullable, Account account) {
        this.types = types;
        this.account = account;
        strings = new StringTable(account);
        stringIds = new int[types.size()][0];
        dictionaries = new StringList[types.size()];
        width = types.size() + (nullable ? Math.ceilDiv(types.size(), Long.SIZE) : 0);
    }

    int size() {
        return size;
    }

    /** Looks up row {@code rows[i]} of the columns, adding it if it is new, and puts its number in {@code ids[i]}. */
    void find(Vector[] columns, int[] rows, int count, int[] ids) {
        wanted = account.grow(wanted, (long) count * width);
        Arrays.fill(wanted, 0, count * width, 0);
        for (int column = 0; column < columns.length; column++) {
            layOut(columns[column], column, rows, count);
        }
        keys = account.grow(keys, ((long) size + count) * width);
        while (3L * (size + count) > 2L * slots.length) {
            rehash();
        }
        for (int i = 0; i < count; i++) {
            ids[i] = findOne(i * width);
        }
    }

    private void layOut(Vector values, int column, int[] rows, int count) {
        boolean shared = values.type.isString() && (values.isShared() || values.strings.size() < count);
        int[] ids = shared ? stringIdsFor(values, column) : stringIds[column];
        boolean plain = !values.type.isString() && !values.type.isWide();
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            if (values.isNull(row)) {
                wanted[i * width + types.size() + column / Long.SIZE] |= 1L << column;
            } else if (plain) {
                wanted[i * width + column] = values.words[row];
            } else if (shared) {
                int entry = (int) values.words[row];
                ids[entry] = ids[entry] < 0 ? stringId(values, row) : ids[entry];
                wanted[i * width + column] = ids[entry];
            } else {
                wanted[i * width + column] = stringId(values, row);
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // A dictionary is known by its identity.
    private int[] stringIdsFor(Vector values, int column) {
        if (dictionaries[column] != values.strings) {
            stringIds[column] = account.grow(stringIds[column], values.strings.size());
            Arrays.fill(stringIds[column], 0, values.strings.size(), -1);
            dictionaries[column] = values.isShared() ? values.strings : null;
        }
        return stringIds[column];
    }

    private int stringId(Vector values, int row) {
        if (values.type.isString()) {
            return strings.find(values.strings.array(), values.start(row), values.end(row));
        }
        byte[] bytes = values.unscaled(row).toByteArray();
        return strings.find(bytes, 0, bytes.length);
    }

    private int findOne(int at) {
        int mask = slots.length - 1;
        int slot = hash(wanted, at) & mask;
        for (; slots[slot] != 0; slot = (slot + 1) & mask) {
            int id = slots[slot] - 1;
            int word = 0;
            while (word < width && keys[id * width + word] == wanted[at + word]) {
                word++;
            }
            if (word == width) {
                return id;
            }
        }
        System.arraycopy(wanted, at, keys, size * width, width);
        slots[slot] = ++size;
        return size - 1;
    }

    private int hash(long[] words, int at) {
        long hash = 0;
        for (int i = 0; i < width; i++) {
            hash = (hash ^ words[at + i]) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        return (int) ((hash * 0xD6E8FEB86659FD93L) >>> 32);
    }

    private void rehash() {
        slots = account.replace(slots, Math.max(16, 2L * slots.length));
        int mask = slots.length - 1;
        for (int id = 0; id < size; id++) {
            int slot = hash(keys, id * width) & mask;
            while (slots[slot] != 0) {
                slot = (slot + 1) & mask;
            }
            slots[slot] = id + 1;
        }
    }

    void read(int column, int id, Vector out, int row) {
        long word = keys[id * width + column];
        if (width > types.size() && (keys[id * width + types.size() + column / Long.SIZE] & (1L << column)) != 0) {
            out.setNull(row);
        } else if (out.type.isString() || out.type.isWide()) {
            strings.read((int) word, out, row);
        } else {
            out.words[row] = word;
        }
    }

    /** Reads up to a batch of keys, from number {@code first} on, into vectors taken from the frame. */
    Vector[] readAll(int first, Frame frame) {
        Vector[] columns = new Vector[types.size()];
        for (int column = 0; column < columns.length; column++) {
            columns[column] = frame.take(types.get(column), Math.min(Selection.MAX_ROWS, size - first));
            for (int i = 0; i < columns[column].size; i++) {
                read(column, first + i, columns[column], i);
            }
        }
        return columns;
    }
}
