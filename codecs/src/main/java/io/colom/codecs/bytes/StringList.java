package io.colom.codecs.bytes;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Byte strings end to end in one reusable buffer. */
public final class StringList {
    private final ByteSink data;
    private long[] offsets;
    private int size;

    public StringList() {
        this(15, 64);
    }

    /** Makes an empty list with room for {@code strings} strings of {@code bytes} bytes in all. */
    public StringList(int strings, int bytes) {
        data = new ByteSink(bytes);
        offsets = new long[strings + 1];
    }

    private StringList(ByteSink data, long[] offsets) {
        this.data = data;
        this.offsets = offsets;
    }

    /** Makes another, empty list in this one's buffers. This one must not be used again. */
    public StringList recycle() {
        data.clear();
        return new StringList(data, offsets);
    }

    public int size() {
        return size;
    }

    public int totalBytes() {
        return data.size();
    }

    public void clear() {
        data.clear();
        size = 0;
    }

    public void add(byte[] source, int from, int length) {
        int at = reserve(length);
        System.arraycopy(source, from, array(), at, length);
    }

    /** Adds all the strings of another list. */
    public void addAll(StringList others) {
        if (size + others.size >= offsets.length) {
            offsets = Arrays.copyOf(offsets, Math.max(2 * offsets.length, size + others.size + 1));
        }
        long base = data.size();
        data.put(others.data);
        for (int i = 1; i <= others.size; i++) {
            offsets[size + i] = base + others.offsets[i];
        }
        size += others.size;
    }

    /** The heap that the list holds, with its spare room. */
    public long heapBytes() {
        return array().length + (long) Long.BYTES * offsets.length;
    }

    /** Adds a string for the caller to fill, and returns where in {@link #array()} it begins. */
    public int reserve(int length) {
        int at = data.skip(length);
        endString();
        return at;
    }

    /** Adds, as one string, all that has been appended to {@link #data} since the last. */
    public void endString() {
        if (size + 1 == offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * offsets.length);
        }
        offsets[++size] = data.size();
    }

    /** Adds strings that have been appended to {@link #data}, by the offsets at which they end. */
    public void endStrings(long[] ends, int count) {
        if (size + count >= offsets.length) {
            offsets = Arrays.copyOf(offsets, Math.max(2 * offsets.length, size + count + 1));
        }
        System.arraycopy(ends, 0, offsets, size + 1, count);
        size += count;
    }

    public byte[] array() {
        return data.array();
    }

    public ByteSink data() {
        return data;
    }

    /** Where each string begins, and then where the last ends. */
    public long[] offsets() {
        return offsets;
    }

    public int start(int index) {
        return (int) offsets[index];
    }

    public int end(int index) {
        return (int) offsets[index + 1];
    }

    /** Gives the length that all of the strings have, or zero if they differ or there are none. */
    public int commonLength() {
        for (int i = 1; i < size; i++) {
            if (length(i) != length(0)) {
                return 0;
            }
        }
        return size == 0 ? 0 : length(0);
    }

    /** Gives a string's first eight bytes as a {@linkplain Words#head big-endian word}. */
    public long head(int index) {
        return Words.head(array(), start(index), end(index));
    }

    public boolean isEqual(int index, StringList others, int other) {
        return Arrays.equals(array(), start(index), end(index), others.array(), others.start(other), others.end(other));
    }

    /** Sorts numbers by the strings that they stand for, whose indexes {@code indexOfNumber} gives. */
    public void sort(int[] numbers, IntUnaryOperator indexOfNumber) {
        Integer[] boxed = new Integer[numbers.length];
        Arrays.setAll(boxed, i -> numbers[i]);
        Arrays.sort(boxed, (a, b) -> compare(indexOfNumber.applyAsInt(a), indexOfNumber.applyAsInt(b)));
        Arrays.setAll(numbers, i -> boxed[i]);
    }

    public int compare(int index, int other) {
        return Arrays.compareUnsigned(array(), start(index), end(index), array(), start(other), end(other));
    }

    public int length(int index) {
        return end(index) - start(index);
    }
}
