package io.colom.engine.base;

import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** Limits the bytes per second that the compactions of one store, or of several, write. Thread-safe. */
public final class RateLimiter {
    private static final long SLICE_NANOS = 10_000_000;

    private final long bytesPerSecond;

    /** The time by which the rate allows all the bytes that have been asked for so far. */
    private final AtomicLong paidAtNanos = new AtomicLong(System.nanoTime());

    /** Makes a limiter. A rate of zero means no limit. */
    RateLimiter(long bytesPerSecond) {
        this.bytesPerSecond = bytesPerSecond;
    }

    /** Wraps a file so that its appends keep to the rate, except while {@code hurry} is true. */
    public WritableFile pace(WritableFile file, BooleanSupplier hurry) {
        return bytesPerSecond == 0 ? file : new Paced(this, file, hurry);
    }

    private void await(int bytes, BooleanSupplier hurry) {
        long now = System.nanoTime();
        long priceNanos = bytes * 1_000_000_000L / bytesPerSecond;
        long deadline = paidAtNanos.updateAndGet(paid -> now + Math.max(0, paid - now) + priceNanos);
        for (long left = deadline - now; left > 0; left = deadline - System.nanoTime()) {
            if (hurry.getAsBoolean()) {
                paidAtNanos.addAndGet(-priceNanos);
                return;
            }
            Sleep.uninterruptibly(Math.min(left, SLICE_NANOS));
        }
    }

    private record Paced(RateLimiter limiter, WritableFile file, BooleanSupplier hurry) implements WritableFile {
        @Override
        public void append(byte[] source, int from, int length) throws IOException {
            limiter.await(length, hurry);
            file.append(source, from, length);
        }

        @Override
        public void sync() throws IOException {
            file.sync();
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
