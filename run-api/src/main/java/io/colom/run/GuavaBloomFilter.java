package io.colom.run;

import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;

/** Guava's Bloom filter over the keys' hashes, stored as a string of its own serial form. */
final class GuavaBloomFilter implements RunFileFilter {
    private static final double FALSE_POSITIVE_RATE = 0.01;

    /** The offset in the serial form of its size in words. */
    private static final int WORD_COUNT = 2;

    private final BloomFilter<Long> filter;

    GuavaBloomFilter(ByteScanner in) {
        byte[] serial = in.getString();
        // Guava would allocate as many words as the header claims, before it read one.
        if (ByteBuffer.wrap(serial).getInt(WORD_COUNT) != (serial.length - WORD_COUNT - Integer.BYTES) / Long.BYTES) {
            throw new MalformedDataException("a filter is not as long as it says");
        }
        try {
            filter = BloomFilter.readFrom(new ByteArrayInputStream(serial), Funnels.longFunnel());
        } catch (IOException e) {
            throw new MalformedDataException("a filter cannot be read: " + e.getMessage());
        }
    }

    static void write(long[] hashes, int count, ByteSink out) {
        BloomFilter<Long> filter = BloomFilter.create(Funnels.longFunnel(), count, FALSE_POSITIVE_RATE);
        for (int i = 0; i < count; i++) {
            filter.put(hashes[i]);
        }
        ByteArrayOutputStream serial = new ByteArrayOutputStream();
        try {
            filter.writeTo(serial);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out.putString(serial.toByteArray());
    }

    @Override
    public boolean mayContain(long hash) {
        return filter.mightContain(hash);
    }
}
