package io.colom.query.exec.group;

import io.colom.codecs.kernel.Selection;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Hashes;
import io.colom.query.value.Vector;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Numbers distinct rows of values from zero, as they are first seen. A key is a fixed number of words: one for each
 * column, and from the first null on, a bit for each that is null. A string or a wide decimal is first given a number
 * by a {@link StringTable}, and if it is the whole key, that is all. While the keys are single words of a narrow span
 * they index an array, and otherwise they are hashed.
 */
final class KeyTable {
    /** The array of a direct table may have this many entries for each key, or else so many for each row of a batch. */
    private static final int MAX_SPAN_PER_KEY = 8;

    private static final int MAX_SPAN_PER_ROW = 256;

    private final List<DataType> types;
    private final Account account;
    private final @Nullable StringTable[] strings;
    private final long mostDirect;
    private int width;
    private long[] keys = {};
    private int size;
    private long[] wanted = {};
    private long[] hashes = {};

    /** While the table is direct, one more than the number of each word from {@link #base} on; or zero. */
    private int[] direct = {};

    private long base;
    private boolean isDirect;

    /** The hash slots, once the table is no longer direct: the high half of a key's hash, and its number plus one. */
    private long[] slots = {};

    /**
     * Makes a table that may take about {@code limitBytes}. It takes over the buffers of an old one, if it is given.
     */
    KeyTable(List<DataType> types, long limitBytes, Account account, @Nullable KeyTable old) {
        this.types = types;
        this.account = account;
        mostDirect = limitBytes / 2 / Integer.BYTES;
        width = types.size();
        isDirect = width == 1;
        strings = new StringTable[width];
        for (int column = 0; column < width; column++) {
            strings[column] = types.get(column).isWord()
                    ? null
                    : new StringTable(account, old == null ? null : old.strings[column]);
        }
    }

    int size() {
        return size;
    }

    int columns() {
        return types.size();
    }

    /** How many different strings and wide decimals the keys hold. */
    int stringCount() {
        int count = 0;
        for (StringTable table : strings) {
            count += table == null ? 0 : table.strings.size();
        }
        return count;
    }

    /** Whether finding a key takes no hashing. */
    boolean isDirect() {
        return isDirect && strings[0] == null;
    }

    /** Looks up row {@code rows[i]} of the columns, adding it if it is new, and puts its number in {@code ids[i]}. */
    void find(Vector[] columns, int[] rows, int count, int[] ids) {
        StringTable whole = wholeKeys();
        if (whole != null) {
            wanted = account.grow(wanted, count);
            whole.findAll(columns[0], rows, count, wanted, 0, 1);
            for (int i = 0; i < count; i++) {
                ids[i] = (int) wanted[i];
            }
            size = whole.strings.size();
            return;
        }
        for (int index = 0; index < columns.length; index++) {
            if (columns[index].hasNulls && strings[index] == null && width == columns.length) {
                addNullWords();
            }
        }
        wanted = account.grow(wanted, (long) count * width);
        Arrays.fill(wanted, 0, width > columns.length ? count * width : 0, 0);
        for (int column = 0; column < columns.length; column++) {
            layOut(columns[column], column, rows, count);
        }
        keys = account.grow(keys, ((long) size + count) * width);
        if (isDirect && !cover(count)) {
            hashAll();
        }
        if (isDirect) {
            findDirectly(count, ids);
        } else {
            findByHash(wanted, count, ids);
        }
    }

    private @Nullable StringTable wholeKeys() {
        return strings.length == 1 ? strings[0] : null;
    }

    private void layOut(Vector values, int column, int[] rows, int count) {
        StringTable table = strings[column];
        if (table != null) {
            table.findAll(values, rows, count, wanted, column, width);
            return;
        }
        long[] words = values.words;
        long[] into = wanted;
        for (int i = 0, stride = width; i < count; i++) {
            into[i * stride + column] = words[rows[i]];
        }
        for (int i = 0; values.hasNulls && i < count; i++) {
            if (values.nulls[rows[i]]) {
                wanted[i * width + column] = 0;
                wanted[i * width + types.size() + column / Long.SIZE] |= 1L << column;
            }
        }
    }

    private void addNullWords() {
        int wider = width + Math.ceilDiv(width, Long.SIZE);
        long[] spread = account.grow(new long[0], (long) size * wider);
        for (int id = 0; id < size; id++) {
            System.arraycopy(keys, id * width, spread, id * wider, width);
        }
        account.add(-(long) Long.BYTES * keys.length);
        keys = spread;
        width = wider;
        hashAll();
    }

    /** Widens the direct array to the wanted words, or gives false if it would be too sparse. */
    private boolean cover(int count) {
        long min = direct.length == 0 ? Long.MAX_VALUE : base;
        long max = direct.length == 0 ? Long.MIN_VALUE : base + direct.length - 1;
        for (int i = 0; i < count; i++) {
            min = Math.min(min, wanted[i]);
            max = Math.max(max, wanted[i]);
        }
        long span = max - min + 1;
        long most = Math.max(
                MAX_SPAN_PER_KEY * ((long) size + count),
                Math.min(mostDirect, (long) MAX_SPAN_PER_ROW * Math.max(count, 16)));
        if (span == direct.length && span > 0) {
            return true;
        } else if (min < Long.MIN_VALUE / 4 || max > Long.MAX_VALUE / 4 || span > most) {
            return false;
        }
        // There is room to spare on the side that has grown, so that keys which keep rising are seldom copied.
        long spare = Math.max(span / 8, direct.length);
        long newBase = direct.length == 0 || min < base ? min - Math.min(spare, span / 8) : min;
        int[] wider = account.grow(
                new int[0],
                max - newBase + 1 + (direct.length == 0 || min < base ? span / 8 : Math.min(spare, most - span)));
        System.arraycopy(direct, 0, wider, direct.length == 0 ? 0 : (int) (base - newBase), direct.length);
        account.add(-(long) Integer.BYTES * direct.length);
        direct = wider;
        base = newBase;
        return true;
    }

    private void findDirectly(int count, int[] ids) {
        int[] numbers = direct;
        long[] words = wanted;
        long[] known = keys;
        int total = size;
        for (int i = 0; i < count; i++) {
            int at = (int) (words[i] - base);
            int number = numbers[at];
            // Whether a key is new is often unpredictable, so it is stored either way.
            int isNew = (number - 1) >>> 31;
            known[total] = words[i];
            total += isNew;
            number += total & -isNew;
            numbers[at] = number;
            ids[i] = number - 1;
        }
        size = total;
    }

    /** Makes the hash slots anew, for all keys. */
    private void hashAll() {
        account.add(-(long) Integer.BYTES * direct.length - (long) Long.BYTES * slots.length);
        isDirect = false;
        direct = new int[0];
        slots = new long[0];
        int count = size;
        size = 0;
        int[] ids = new int[Math.min(count, Selection.MAX_ROWS)];
        while (size < count) {
            int some = Math.min(ids.length, count - size);
            findByHash(Arrays.copyOfRange(keys, size * width, (size + some) * width), some, ids);
        }
    }

    private void findByHash(long[] words, int count, int[] ids) {
        slots = Slots.reserve(slots, (long) size + count, account);
        hashes = account.grow(hashes, count);
        int stride = width;
        for (int i = 0; i < count; i++) {
            hashes[i] = Hashes.mix(words[i * stride]);
        }
        for (int word = 1; word < stride; word++) {
            for (int i = 0; i < count; i++) {
                hashes[i] = Hashes.mix(Long.rotateLeft(hashes[i], 27) ^ words[i * stride + word]);
            }
        }
        int mask = slots.length - 1;
        // These loads do not wait for each other, so their cache misses overlap.
        for (int i = 0; i < count; i++) {
            ids[i] = (int) slots[(int) (hashes[i] >>> 32) & mask] - 1;
        }
        for (int i = 0; i < count; i++) {
            if (ids[i] < 0 || !isKey(ids[i], words, i * stride)) {
                ids[i] = findOne(hashes[i], words, i * stride);
            }
        }
    }

    private boolean isKey(int id, long[] words, int at) {
        long differences = keys[id * width] ^ words[at];
        for (int word = 1; word < width; word++) {
            differences |= keys[id * width + word] ^ words[at + word];
        }
        return differences == 0;
    }

    private int findOne(long hash, long[] words, int at) {
        int mask = slots.length - 1;
        int slot = (int) (hash >>> 32) & mask;
        for (long entry; (entry = slots[slot]) != 0; slot = (slot + 1) & mask) {
            if ((entry ^ hash) >>> 32 == 0 && isKey((int) entry - 1, words, at)) {
                return (int) entry - 1;
            }
        }
        keys[size * width] = words[at];
        for (int word = 1; word < width; word++) {
            keys[size * width + word] = words[at + word];
        }
        slots[slot] = (hash & -(1L << 32)) | ++size;
        return size - 1;
    }

    /** Fills a vector, which was just reset, with one column of the keys from number {@code first} on. */
    void read(int column, int first, Vector out) {
        boolean isWhole = wholeKeys() != null;
        for (int i = 0; i < out.size; i++) {
            out.words[i] = isWhole ? first + i : keys[(first + i) * width + column];
        }
        for (int i = 0; width > types.size() && i < out.size; i++) {
            if ((keys[(first + i) * width + types.size() + column / Long.SIZE] & (1L << column)) != 0) {
                out.setNull(i);
            }
        }
        StringTable table = strings[column];
        for (int i = 0; table != null && table.numberOfNull >= 0 && i < out.size; i++) {
            if (out.words[i] == table.numberOfNull) {
                out.setNull(i);
            }
        }
        if (table != null && out.type.isString()) {
            out.share(table.strings);
        } else if (table != null) {
            for (int i = 0; i < out.size; i++) {
                int number = (int) out.words[i];
                out.setUnscaled(
                        i,
                        out.isNull(i)
                                ? BigInteger.ZERO
                                : new BigInteger(
                                        table.strings.array(),
                                        table.strings.start(number),
                                        table.strings.length(number)));
            }
        }
    }
}
