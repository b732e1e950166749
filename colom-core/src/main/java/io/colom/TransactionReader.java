package io.colom;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.read.ReadPath;
import io.colom.run.ArrayValue;
import java.lang.ref.Reference;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One keyspace as a transaction sees it. */
final class TransactionReader implements View {
    private final Transaction transaction;
    private final int keyspace;

    TransactionReader(Transaction transaction, int keyspace) {
        this.transaction = transaction;
        this.keyspace = keyspace;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        Arguments.checkKey(key);
        byte[] value;
        try {
            value = transaction.attempt().get(keyspace, key);
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(transaction.store(), e);
        }
        // This also keeps the snapshot from being collected during the read.
        transaction.checkOpen();
        return value;
    }

    @Override
    public byte @Nullable [] getPart(byte[] key, int from, int length) {
        Arguments.checkPart(from, length);
        byte[] value = get(key);
        return value == null ? null : ArrayValue.of(value).part(from, length);
    }

    @Override
    public int get(byte[] key, byte[] buffer, int offset) {
        Arguments.checkBuffer(buffer, offset);
        return ReadPath.copyIfItFits(get(key), buffer, offset);
    }

    @Override
    public List<byte @Nullable []> getAll(List<byte[]> keys) {
        transaction.checkOpen();
        List<byte @Nullable []> values = new ArrayList<>();
        Objects.requireNonNull(keys, "the list of keys is null").forEach(key -> values.add(get(key)));
        return values;
    }

    @Override
    public @Nullable Instant expiry(byte[] key) {
        Arguments.checkKey(key);
        long millis =
                Failures.call(transaction.store(), () -> transaction.attempt().expiry(keyspace, key));
        transaction.checkOpen();
        return Lifetimes.toInstant(millis);
    }

    @Override
    public Cursor cursor(KeyRange range) {
        Arguments.checkRange(range);
        try {
            return new Cursor(transaction.store(), transaction.attempt().cursor(keyspace, range.start(), range.end()));
        } finally {
            Reference.reachabilityFence(transaction);
        }
    }
}
