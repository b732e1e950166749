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

    /** Gives the value's length, and copies it to a buffer if there is room for all of it. */
    default int copyIfItFits(byte[] buffer, int offset) {
        int length = valueLength();
        if (length <= buffer.length - offset) {
            copyValue(buffer, offset);
        }
        return length;
    }
}
