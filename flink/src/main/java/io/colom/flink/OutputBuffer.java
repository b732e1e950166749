package io.colom.flink;

import org.apache.flink.core.memory.DataOutputSerializer;

/** A buffer that serializers write to, and whose contents go to the store without being allocated anew. */
final class OutputBuffer extends DataOutputSerializer {
    private static final int MAX_REUSED_BYTES = 256;

    /** The store takes whole arrays, so there is one for each small length. */
    private final byte[][] arraysByLength = new byte[MAX_REUSED_BYTES + 1][];

    OutputBuffer() {
        super(MAX_REUSED_BYTES);
    }

    /** What has been written, in an array that the next call may overwrite. */
    byte[] bytes() {
        int length = length();
        if (length > MAX_REUSED_BYTES) {
            return getCopyOfBuffer();
        }
        byte[] array = arraysByLength[length];
        if (array == null) {
            array = new byte[length];
            arraysByLength[length] = array;
        }
        System.arraycopy(getSharedBuffer(), 0, array, 0, length);
        return array;
    }
}
