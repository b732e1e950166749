package io.colom.run;

/** The value of the entry that a cursor stands on. It is not touched, or decoded, until it is asked for. */
public interface Value {
    int valueLength();

    void copyValue(byte[] target, int at);

    /** The value in a new array. */
    default byte[] value() {
        byte[] value = new byte[valueLength()];
        copyValue(value, 0);
        return value;
    }
}
