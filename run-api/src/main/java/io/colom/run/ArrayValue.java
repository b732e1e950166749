package io.colom.run;

/** A value that is a whole array. Reusable. */
public final class ArrayValue implements Value {
    public byte[] bytes = {};

    @Override
    public int valueLength() {
        return bytes.length;
    }

    @Override
    public void copyValue(byte[] target, int at) {
        System.arraycopy(bytes, 0, target, at, bytes.length);
    }
}
