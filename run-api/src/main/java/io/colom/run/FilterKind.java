package io.colom.run;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;

/** The filters that a run file can have. Their numbers are stored in files and never change. */
public enum FilterKind {
    NONE(0),
    /** A Bloom filter that is read in place, one cache line for each probe. */
    BLOCKED_BLOOM(1),
    /** Guava's Bloom filter, which must be read onto the heap. */
    GUAVA_BLOOM(2);

    private final int number;

    FilterKind(int number) {
        this.number = number;
    }

    static FilterKind withNumber(int number) {
        for (FilterKind kind : values()) {
            if (kind.number == number) {
                return kind;
            }
        }
        throw new MalformedDataException("there is no filter " + number);
    }

    int number() {
        return number;
    }

    /** Appends the filter, which is to be stored at {@code offset} in its file. */
    void write(long[] hashes, int count, long offset, ByteSink out) {
        switch (this) {
            case NONE -> {}
            case BLOCKED_BLOOM -> BlockedBloomFilter.write(hashes, count, offset, out);
            case GUAVA_BLOOM -> GuavaBloomFilter.write(hashes, count, out);
        }
    }

    RunFileFilter open(Pages pages, long offset, long length) {
        return switch (this) {
            case NONE -> _ -> true;
            case BLOCKED_BLOOM -> new BlockedBloomFilter(pages, offset, length);
            case GUAVA_BLOOM -> new GuavaBloomFilter(pages.scan(offset, length));
        };
    }

    long heapBytes(long storedBytes) {
        return this == GUAVA_BLOOM ? storedBytes : 0;
    }
}
