package io.colom.cli.rocks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rocksdb.AbstractWalFilter;
import org.rocksdb.RocksDBException;
import org.rocksdb.WalProcessingOption;
import org.rocksdb.WriteBatch;

/** Watches RocksDB replay the write-ahead logs, for what it would pass over without a word. */
final class Replay extends AbstractWalFilter {
    private final @Nullable Transactions transactions;

    private long logNumber = -1;
    private long nextSequence = 1;
    private @Nullable Gap lastGap;
    private @Nullable String failure;

    /** A log whose first write does not follow the last one of the logs before it. */
    record Gap(String log, long firstSequence) {}

    /** @param transactions null if the database has no two-phase commit */
    Replay(@Nullable Transactions transactions) {
        this.transactions = transactions;
    }

    @Override
    public LogRecordFoundResult logRecordFound(long number, String log, WriteBatch batch, WriteBatch unused) {
        try {
            // A batch begins with the sequence number of its first write.
            long sequence =
                    ByteBuffer.wrap(batch.data()).order(ByteOrder.LITTLE_ENDIAN).getLong();
            long writes = transactions == null ? batch.count() : transactions.writesAppliedBy(batch);
            if (number != logNumber && sequence > nextSequence) {
                lastGap = new Gap(log, sequence);
            }
            if (transactions != null && writes > 0 && number == logNumber && sequence < nextSequence) {
                failure = "its batches overlap";
            }
            logNumber = number;
            nextSequence = Math.max(nextSequence, sequence + writes);
        } catch (RocksDBException e) {
            // No exception may pass through RocksDB's native code.
            failure = e.getMessage();
        }
        return LogRecordFoundResult.CONTINUE_UNCHANGED;
    }

    /** Throws if only the database's application can say what its logs come to. */
    void check(Path source) throws IOException {
        if (failure != null) {
            throw new IOException("cannot read the write-ahead logs of " + source + ", as when a TransactionDB's "
                    + "WritePolicy is not WRITE_COMMITTED (" + failure + "); have its application "
                    + "write, flush and close it, which empties them");
        }
        if (transactions != null && !transactions.undecided().isEmpty()) {
            throw new IOException(source + " holds transactions that are prepared, and neither committed nor rolled "
                    + "back: '" + String.join("', '", transactions.undecided())
                    + "'; have its application decide them");
        }
    }

    /** The newest gap, or null. It is harmless if the writes that the logs lack have been flushed. */
    @Nullable
    Gap lastGap() {
        return lastGap;
    }

    @Override
    public void columnFamilyLogNumberMap(Map<Integer, Long> logsByFamily, Map<String, Integer> familiesByName) {}

    @Override
    public String name() {
        return "Replay";
    }

    /** Has RocksDB open a database without its logs. */
    static final class None extends AbstractWalFilter {
        @Override
        public LogRecordFoundResult logRecordFound(long number, String log, WriteBatch batch, WriteBatch unused) {
            return new LogRecordFoundResult(WalProcessingOption.STOP_REPLAY, false);
        }

        @Override
        public void columnFamilyLogNumberMap(Map<Integer, Long> logsByFamily, Map<String, Integer> familiesByName) {}

        @Override
        public String name() {
            return "None";
        }
    }
}
