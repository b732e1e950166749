package io.colom.cli.rocks;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import org.rocksdb.AbstractComparator;
import org.rocksdb.BuiltinComparator;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.ComparatorOptions;

/**
 * The order of a column family's keys, by the name of its comparator.
 *
 * <p>RocksDB opens a family only with a comparator of the recorded name. An application's own is not at hand, so a
 * stand-in takes its name. That is enough to read one sorted run from end to end, which needs no order, but not to
 * merge runs or to look a key up.
 */
final class KeyOrder implements Comparator<byte[]> {
    private static final String BYTEWISE = "leveldb.BytewiseComparator";
    private static final String REVERSE = "rocksdb.ReverseBytewiseComparator";
    private static final Comparator<byte[]> BYTES = Arrays::compareUnsigned;
    private static final Map<String, Comparator<byte[]>> KNOWN = Map.ofEntries(
            Map.entry(BYTEWISE, BYTES),
            Map.entry(REVERSE, BYTES.reversed()),
            Map.entry("rocksdb.java.BytewiseComparator", BYTES),
            Map.entry("rocksdb.java.ReverseBytewiseComparator", BYTES.reversed()));

    private final String name;
    private Comparator<byte[]> comparator;

    KeyOrder(String name) {
        this.name = name;
        comparator = KNOWN.getOrDefault(name, BYTES);
    }

    String name() {
        return name;
    }

    boolean isKnown() {
        return KNOWN.containsKey(name);
    }

    boolean isBytewise() {
        return BYTES.equals(KNOWN.get(name));
    }

    /** Whether each key ends in a user-defined timestamp, which is no part of it. */
    boolean hasTimestamps() {
        return name.endsWith(".u64ts");
    }

    void configure(ColumnFamilyOptions target, Natives natives) {
        if (name.equals(REVERSE)) {
            target.setComparator(BuiltinComparator.REVERSE_BYTEWISE_COMPARATOR);
        } else if (!name.equals(BYTEWISE)) {
            target.setComparator(natives.own(new Named(natives.own(new ComparatorOptions()))));
        }
        if (!isKnown()) {
            // The checks would hold the files' bounds against the stand-in's order, and a skip is a seek.
            target.setForceConsistencyChecks(false).setMaxSequentialSkipInIterations(Long.MAX_VALUE);
        }
    }

    /**
     * Makes the stand-in take each key that differs from the one before for a later one, so that an iterator passes
     * over none. Until then it is a true order, which the replay of the logs needs.
     */
    void followFiles() {
        comparator = (key, previous) -> Arrays.equals(key, previous) ? 0 : 1;
    }

    @Override
    public int compare(byte[] a, byte[] b) {
        return comparator.compare(a, b);
    }

    private final class Named extends AbstractComparator {
        Named(ComparatorOptions options) {
            super(options);
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public int compare(ByteBuffer a, ByteBuffer b) {
            return comparator.compare(bytes(a), bytes(b));
        }

        private static byte[] bytes(ByteBuffer key) {
            byte[] bytes = new byte[key.remaining()];
            key.get(key.position(), bytes);
            return bytes;
        }
    }
}
