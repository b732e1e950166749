package io.colom.query.exec.group;

import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A value of one type for each group, null at first. Strings and wide decimals are kept as bytes. */
final class GroupValues {
    final DataType type;
    final boolean areWords;
    boolean[] present = {};
    long[] words = {};
    private @Nullable Object[] arrays = {};
    private final Account account;

    GroupValues(DataType type, Account account) {
        this.type = type;
        this.account = account;
        areWords = !type.isString() && !type.isWide();
    }

    void grow(int groups) {
        present = account.grow(present, groups);
        if (areWords) {
            words = account.grow(words, groups);
        } else {
            arrays = account.grow(arrays, groups);
        }
    }

    /** Sets a group's value to that of a row, which must not be null. */
    void set(int group, Vector values, int row) {
        if (areWords) {
            words[group] = values.words[row];
        } else {
            byte[] bytes =
                    type.isString() ? values.bytes(row) : values.unscaled(row).toByteArray();
            account.add(
                    present[group] ? bytes.length - bytes(group).length : bytes.length + Account.ARRAY_OVERHEAD_BYTES);
            arrays[group] = bytes;
        }
        present[group] = true;
    }

    /** Compares a row with a group's value, which must be present and be a string or a wide decimal. */
    int compare(Vector values, int row, int group) {
        byte[] held = bytes(group);
        return type.isString()
                ? Arrays.compareUnsigned(
                        values.strings.array(), values.start(row), values.end(row), held, 0, held.length)
                : values.unscaled(row).compareTo(new BigInteger(held));
    }

    /** Makes a group's value null. */
    void clear(int group) {
        account.add(present[group] && !areWords ? -bytes(group).length - Account.ARRAY_OVERHEAD_BYTES : 0);
        present[group] = false;
    }

    /** Fills a vector with the values of the groups from {@code first} on. */
    void read(int first, Vector out) {
        for (int row = 0; row < out.size; row++) {
            read(first + row, out, row);
        }
    }

    private void read(int group, Vector out, int row) {
        if (!present[group]) {
            out.setNull(row);
        } else if (areWords) {
            out.words[row] = words[group];
        } else if (type.isString()) {
            out.setString(row, bytes(group), 0, bytes(group).length);
        } else {
            out.setUnscaled(row, new BigInteger(bytes(group)));
        }
    }

    private byte[] bytes(int group) {
        return (byte[]) Objects.requireNonNull(arrays[group]);
    }
}
