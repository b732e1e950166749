package io.colom.bench.keys;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.bench.Folders;
import io.colom.bench.ResidentMemory;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;

/**
 * Loads random keys, and then replaces every entry ten times: three in four are overwritten, and the fourth is deleted
 * for a new key. It holds nothing for each key.
 */
record ChurnTrial(int keys, long budgetBytes) implements Trial<EnduranceReport.Churn> {
    private static final int ROUNDS = 10;
    private static final int ROUNDS_PER_KEY = 4;
    private static final int WRITES_PER_SAMPLE = 20_000;

    @Override
    public EnduranceReport.Churn run(Path dir) throws IOException {
        Long atStart = ResidentMemory.measure().anonymousBytes();
        long codeAtStart = codeBytes();
        try (Colom db = EnduranceBenchmark.open(dir, budgetBytes)) {
            long start = System.nanoTime();
            long peakBytes = 0;
            for (int round = 0; round <= ROUNDS; round++) {
                peakBytes = Math.max(peakBytes, writeRound(db, round));
                System.err.println("round " + round + " of " + ROUNDS);
            }
            double entriesPerSecond = (ROUNDS + 1.0) * keys / Units.secondsSince(start);
            db.awaitMerges();
            long settledBytes = Folders.sizeBytes(dir);
            checkAll(db);
            peakBytes = Math.max(peakBytes, anonymousBytes());
            db.compact();
            return new EnduranceReport.Churn(
                    keys,
                    entriesPerSecond,
                    atStart == null ? null : atStart + codeBytes() - codeAtStart,
                    peakBytes,
                    (long) keys * (Entries.KEY_BYTES + Entries.VALUE_BYTES),
                    settledBytes,
                    Folders.sizeBytes(dir));
        }
    }

    /** Returns the most anonymous memory that it saw resident. */
    private long writeRound(Colom db, int round) throws IOException {
        long peakBytes = 0;
        for (int slot = 0; slot < keys; slot++) {
            if (round > 0 && generation(slot, round) != generation(slot, round - 1)) {
                db.delete(key(slot, round - 1));
            }
            db.put(key(slot, round), value(slot, round));
            if (slot % WRITES_PER_SAMPLE == 0) {
                peakBytes = Math.max(peakBytes, anonymousBytes());
            }
        }
        return peakBytes;
    }

    private void checkAll(Colom db) {
        int found = 0;
        try (Cursor cursor = db.cursor(KeyRange.all())) {
            for (; cursor.next(); found++) {
                int slot = (int) (long) Entries.WORDS.get(cursor.key(), Long.BYTES);
                EnduranceBenchmark.check(
                        Arrays.equals(cursor.key(), key(slot, ROUNDS))
                                && Arrays.equals(cursor.value(), value(slot, ROUNDS)),
                        "an entry that was deleted or overwritten is still there");
            }
        }
        EnduranceBenchmark.check(found == keys, "a scan found " + found + " entries instead of " + keys);
    }

    private static int generation(int slot, int round) {
        return (round + slot % ROUNDS_PER_KEY) / ROUNDS_PER_KEY;
    }

    private byte[] key(int slot, int round) {
        return EnduranceBenchmark.key(Entries.scramble((long) generation(slot, round) * keys + slot), slot);
    }

    private static byte[] value(int slot, int round) {
        return Entries.value(EnduranceBenchmark.key(round, slot));
    }

    private static long anonymousBytes() throws IOException {
        return Objects.requireNonNullElse(ResidentMemory.measure().anonymousBytes(), 0L);
    }

    /** What the JVM keeps for classes and compiled code. */
    private static long codeBytes() {
        return ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage().getUsed();
    }
}
