package io.colom.run;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import java.util.Arrays;

/**
 * The {@linkplain Aging times} of those entries of a file that can expire. It is stored as two varints and three u64.
 *
 * @param basis what the times were taken from
 * @param mortal how many entries have a time
 * @param median an estimate
 */
public record Lifespan(int basis, long mortal, long earliest, long median, long latest) {
    static final Lifespan ENDLESS = new Lifespan(0, 0, Aging.FOREVER, Aging.FOREVER, Aging.FOREVER);
    static final Lifespan UNKNOWN = new Lifespan(0, 0, Long.MIN_VALUE, Long.MIN_VALUE, Long.MIN_VALUE);

    void encode(ByteSink out) {
        out.putVarint(basis).putVarint(mortal).putLong(earliest).putLong(median).putLong(latest);
    }

    static Lifespan decode(ByteScanner in, long entries) {
        Lifespan span =
                new Lifespan(in.getCount(Integer.MAX_VALUE), in.getVarint(), in.getLong(), in.getLong(), in.getLong());
        if (span.mortal < 0 || span.mortal > entries || span.earliest > span.median || span.median > span.latest) {
            throw new MalformedDataException("the summary has impossible times of expiry");
        }
        return span;
    }

    /** Gathers the times of a file that is being written. */
    static final class Builder {
        private final long[] sample = new long[64];
        private int sampled;
        private long stride = 1;
        private long mortal;
        private long earliest = Long.MAX_VALUE;
        private long latest = Long.MIN_VALUE;

        void add(long time) {
            if (time == Aging.FOREVER) {
                return;
            }
            earliest = Math.min(earliest, time);
            latest = Math.max(latest, time);
            if ((mortal++ & (stride - 1)) == 0) {
                sample[sampled++] = time;
                if (sampled == sample.length) {
                    thinSample();
                }
            }
        }

        private void thinSample() {
            sampled /= 2;
            stride *= 2;
            for (int i = 1; i < sampled; i++) {
                sample[i] = sample[2 * i];
            }
        }

        Lifespan build(int basis) {
            if (mortal == 0) {
                return new Lifespan(basis, 0, Aging.FOREVER, Aging.FOREVER, Aging.FOREVER);
            }
            Arrays.sort(sample, 0, sampled);
            return new Lifespan(basis, mortal, earliest, sample[sampled / 2], latest);
        }
    }
}
