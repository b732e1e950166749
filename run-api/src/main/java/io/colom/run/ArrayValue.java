package io.colom.run;

/** A value that is a whole array. Reusable. */
public final class ArrayValue implements Value {
    private static final byte[] EMPTY = {};

    public byte[] bytes = EMPTY;

    public static ArrayValue of(byte[] bytes) {
        ArrayValue value = new ArrayValue();
        value.bytes = bytes;
        return value;
    }

    public void clear() {
        bytes = EMPTY;
    }

    @Override
    public int valueLength() {
        return bytes.length;
    }

    @Override
    public void copyPart(int from, byte[] target) {
        System.arraycopy(bytes, from, target, 0, target.length);
    }

    @Override
    public void copyValue(byte[] target, int at) {
        System.arraycopy(bytes, 0, target, at, bytes.length);
    }
}
