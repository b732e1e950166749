package io.colom.run;

import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import io.colom.codecs.MalformedDataException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Guava's Bloom filter over the keys' hashes, stored as a string of its own serial form. */
final class GuavaBloomFilter implements KeyFilter {
    private static final double FALSE_POSITIVE_RATE = 0.01;

    private final BloomFilter<Long> filter;

    GuavaBloomFilter(ByteScanner in) {
        try {
            filter = BloomFilter.readFrom(new ByteArrayInputStream(in.getString()), Funnels.longFunnel());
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
