package io.colom.cli.rocks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;

/** Follows the two-phase commits in the batches of the write-ahead logs. A prepared write counts at its commit. */
final class Transactions extends WriteBatch.Handler {
    /** The number of writes of each prepared transaction, by its name with a character for each byte. */
    private final Map<String, Long> prepared = new LinkedHashMap<>();

    private long writes;
    private long writesBeforePrepare;

    /** Takes the next batch, and gives the number of writes that take effect with it. */
    long writesAppliedBy(WriteBatch batch) throws RocksDBException {
        writes = 0;
        batch.iterate(this);
        return writes;
    }

    /** The names of the transactions that are prepared, and neither committed nor rolled back. */
    List<String> undecided() {
        return prepared.keySet().stream()
                .map(name -> new String(name.getBytes(ISO_8859_1), UTF_8))
                .toList();
    }

    @Override
    public void markBeginPrepare() {
        writesBeforePrepare = writes;
    }

    @Override
    public void markEndPrepare(byte[] name) {
        prepared.put(new String(name, ISO_8859_1), writes - writesBeforePrepare);
        writes = writesBeforePrepare;
    }

    @Override
    public void markCommit(byte[] name) {
        // The log that prepared it is gone if its writes have been flushed.
        writes += Objects.requireNonNullElse(prepared.remove(new String(name, ISO_8859_1)), 0L);
    }

    @Override
    public void markCommitWithTimestamp(byte[] name, byte[] timestamp) {
        markCommit(name);
    }

    @Override
    public void markRollback(byte[] name) {
        prepared.remove(new String(name, ISO_8859_1));
    }

    @Override
    public void markNoop(boolean emptyBatch) {}

    @Override
    public void logData(byte[] blob) {}

    @Override
    public void put(int family, byte[] key, byte[] value) {
        writes++;
    }

    @Override
    public void put(byte[] key, byte[] value) {
        writes++;
    }

    @Override
    public void merge(int family, byte[] key, byte[] value) {
        writes++;
    }

    @Override
    public void merge(byte[] key, byte[] value) {
        writes++;
    }

    @Override
    public void delete(int family, byte[] key) {
        writes++;
    }

    @Override
    public void delete(byte[] key) {
        writes++;
    }

    @Override
    public void singleDelete(int family, byte[] key) {
        writes++;
    }

    @Override
    public void singleDelete(byte[] key) {
        writes++;
    }

    @Override
    public void deleteRange(int family, byte[] from, byte[] to) {
        writes++;
    }

    @Override
    public void deleteRange(byte[] from, byte[] to) {
        writes++;
    }

    @Override
    public void putBlobIndex(int family, byte[] key, byte[] value) {
        writes++;
    }
}
