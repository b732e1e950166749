package io.colom.run;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;

/** Follows the reference that a run holds in place of a large value. For one thread. */
final class SeparatedValue {
    long id;
    int length;
    int storedBytes;

    private final byte[] reference = new byte[ValueRefs.REFERENCE_BYTES];
    private final byte[] key = new byte[Long.BYTES];
    private final FileCursor cursor = new FileCursor(new Entry());

    /** Takes the reference from what a block holds as an entry's value. */
    SeparatedValue read(Value stored) {
        if (stored.valueLength() != reference.length) {
            throw new MalformedDataException("a reference to a value has the wrong length");
        }
        stored.copyValue(reference, 0);
        id = Words.getLong(reference, 0);
        length = Words.getInt(reference, Long.BYTES);
        storedBytes = Words.getInt(reference, Long.BYTES + Integer.BYTES);
        if (id <= Value.NOT_SEPARATED || !ValueFormat.canHold(storedBytes, length)) {
            throw new MalformedDataException("a reference to a value is impossible");
        }
        return this;
    }

    /** Gives the value of the reference that was last read. */
    Value follow(ValueFiles files) {
        if (find(id, files).valueLength() != length || cursor.blockBytes() != storedBytes) {
            throw new MalformedDataException("a reference leads to a value of another length");
        }
        return cursor;
    }

    Value find(long wanted, ValueFiles files) {
        RunFile file = files.holderOf(ValueRefs.batchOf(wanted));
        if (file != null) {
            cursor.open(file);
        }
        if (file == null || !cursor.find(ValueRefs.keyOf(wanted, key))) {
            throw new MalformedDataException(
                    "no value file has a value that it refers to, of batch " + ValueRefs.batchOf(wanted));
        }
        return cursor;
    }
}
