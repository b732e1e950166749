package io.colom.engine.txn;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * Lets a {@link KeyUpdate} that has met a conflict keep other writers off its key, so that a slow one finishes beside
 * quick ones. Claims on a key are served in order. Thread-safe.
 *
 * <p>Claims are only for progress: an update still checks for conflicts. So a claim can lapse, and does when a writer
 * has waited for its whole lease. That ends any deadlock with the application's function, which may itself be waiting
 * for that writer.
 */
final class KeyClaims {
    private final List<Claim> claims = new CopyOnWriteArrayList<>();

    final class Claim implements AutoCloseable {
        final int keyspace;
        final byte[] key;
        private final Thread owner = Thread.currentThread();
        private final CountDownLatch ended = new CountDownLatch(1);
        private final long leaseNanos;

        private Claim(int keyspace, byte[] key, long leaseNanos) {
            this.keyspace = keyspace;
            this.key = key;
            this.leaseNanos = leaseNanos;
        }

        boolean hasEnded() {
            return ended.getCount() == 0;
        }

        /**
         * Waits for the claim to end, and ends it if that takes its whole lease. Like every wait in a store, this
         * ignores interrupts and leaves the flag as it was.
         */
        private void awaitOrEnd() {
            long deadline = System.nanoTime() + leaseNanos;
            boolean interrupted = false;
            while (!hasEnded()) {
                try {
                    if (!ended.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                        close();
                    }
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }

        @Override
        public void close() {
            claims.remove(this);
            ended.countDown();
        }
    }

    boolean isEmpty() {
        return claims.isEmpty();
    }

    /** Claims a key, and waits for the earlier claims on it. Close the result. */
    Claim claim(int keyspace, byte[] key, long leaseNanos) {
        Claim claim = new Claim(keyspace, key, leaseNanos);
        claims.add(claim);
        awaitTurn(other -> other.keyspace == keyspace && Arrays.equals(other.key, key));
        return claim;
    }

    /** Waits for the claims that a write touches, but not for those that came after one of the caller's own. */
    void awaitTurn(Predicate<Claim> isTouched) {
        for (Claim claim : claims) {
            if (isTouched.test(claim)) {
                if (claim.owner == Thread.currentThread()) {
                    return;
                }
                claim.awaitOrEnd();
            }
        }
    }
}
