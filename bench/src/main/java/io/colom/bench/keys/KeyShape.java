package io.colom.bench.keys;

import java.util.Locale;
import java.util.stream.IntStream;

/** A family of distinct 16-byte keys. Each key has an id, and keys sort as their ids do. */
public enum KeyShape {
    /** The numbers from zero in sixteen decimal digits, as LevelDB's db_bench writes them. */
    SEQUENTIAL {
        @Override
        long id(int index) {
            return index;
        }

        @Override
        public byte[] key(long id) {
            byte[] key = new byte[Entries.KEY_BYTES];
            int rest = (int) id;
            for (int i = key.length - 1; i >= 0; i--, rest /= 10) {
                key[i] = (byte) ('0' + rest % 10);
            }
            return key;
        }
    },

    /** Sixteen random bytes. */
    RANDOM {
        @Override
        long id(int index) {
            return Entries.scramble(index);
        }

        @Override
        public byte[] key(long id) {
            byte[] key = new byte[Entries.KEY_BYTES];
            // Flipping the sign makes unsigned bytes sort like signed ids.
            Entries.WORDS.set(key, 0, id ^ Long.MIN_VALUE);
            Entries.WORDS.set(key, Long.BYTES, Entries.scramble(id));
            return key;
        }
    };

    /** The ids of the first so many keys, ascending. */
    long[] sortedIds(int count) {
        return IntStream.range(0, count).mapToLong(this::id).sorted().toArray();
    }

    /** A key of the same length that sorts close to this one, and is in no family. */
    byte[] absentKey(long id) {
        byte[] key = key(id);
        key[key.length - 1] ^= Byte.MIN_VALUE;
        return key;
    }

    abstract long id(int index);

    public abstract byte[] key(long id);

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
