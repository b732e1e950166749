package io.colom.memtable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.colom.codecs.bytes.ByteSink;
import io.colom.records.Keys;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemtableTest {
    private final MemoryBudget budget = new MemoryBudget(1 << 30);

    /** The keys are put in order by the first cursor, at the start, midway or at the end; or else by sealing. */
    @ParameterizedTest
    @CsvSource({"1, false", "15000, false", "15000, true", "0, false", "0, true"})
    void eachKeyspaceBehavesAsASortedMapOfVersions(int firstCursorAt, boolean sealed) {
        Random random = new Random(1);
        List<TreeMap<byte[], List<Long>>> models = List.of(new TreeMap<>(Keys::compare), new TreeMap<>(Keys::compare));
        try (Memtable memtable = new Memtable(budget)) {
            for (long sequence = 1; sequence <= 30_000; sequence++) {
                int keyspace = random.nextInt(2);
                byte[] key = sequence % 1000 < 100 ? number((int) sequence) : awkwardKey(random);
                put(memtable, keyspace, key, sequence);
                models.get(keyspace)
                        .computeIfAbsent(key, _ -> new ArrayList<>())
                        .addFirst(sequence);
                if (sequence == firstCursorAt) {
                    checkScans(memtable.cursor(keyspace), models.get(keyspace));
                }
            }
            if (sealed) {
                memtable.seal();
            }
            for (int keyspace = 0; keyspace < 2; keyspace++) {
                checkScans(memtable.cursor(keyspace), models.get(keyspace));
                checkLookups(memtable, keyspace, models.get(keyspace), random);
            }
            assertFalse(
                    memtable.cursor(2).seek(Keys.START) || memtable.cursor(2).seekBefore(Keys.END));
        }
    }

    /** Walking down from the newest version each time would take a hundred billion steps here. */
    @Test
    void oldSnapshotsFindTheirVersionAmongAMillion() {
        int count = 1_000_000;
        try (Memtable memtable = new Memtable(budget)) {
            for (int sequence = 1; sequence <= count; sequence++) {
                put(memtable, 0, number(7), sequence);
            }
            EntryCursor cursor = memtable.cursor(0);
            for (int snapshot = 0; snapshot <= count; snapshot += 10) {
                assertEquals(snapshot, find(memtable, 0, number(7), snapshot));
                assertTrue(cursor.seek(Keys.START));
                assertEquals(snapshot, cursor.seekVersion(snapshot) ? cursor.entry.sequence : 0);
            }
        }
    }

    /** The list would give keys at random distances, and would have to be linked first. */
    @Test
    void sealedMemtableIsSampledFromItsSortedArray() {
        try (Memtable memtable = new Memtable(budget)) {
            for (int i = 0; i < 3000; i++) {
                put(memtable, i / 1000, number(i * 7 % 1000), i + 1);
            }
            memtable.seal();

            assertThat(memtable.sampleKeys(1, 8)).containsExactly(number(256), number(512), number(768));
            assertThat(memtable.sampleKeys(3, 8)).isEmpty();
        }
    }

    @Test
    void aReaderSeesEveryPublishedKeyInOrderWhileOthersArrive() {
        readWhileWriting(100_000);
    }

    @Test
    void firstCursorsRaceWithEachOtherAndWithTheWriter() {
        for (int round = 0; round < 200; round++) {
            readWhileWriting(1000);
        }
    }

    @Test
    void keysThatDifferInAnyNumberOfBitsAreSorted() {
        Random random = new Random(2);
        TreeMap<byte[], List<Long>> model = new TreeMap<>(Keys::compare);
        try (Memtable memtable = new Memtable(budget)) {
            byte[] key = new byte[40];
            for (long sequence = 1; sequence <= 20_000; sequence++) {
                // Each is like the last up to some byte, so ties of every depth arise.
                for (int at = random.nextInt(key.length); at < key.length; at++) {
                    key[at] = (byte) random.nextInt();
                }
                byte[] cut = Arrays.copyOf(key, 1 + random.nextInt(key.length));
                put(memtable, 0, cut, sequence);
                model.computeIfAbsent(cut, _ -> new ArrayList<>()).addFirst(sequence);
            }
            memtable.seal();
            checkScans(memtable.cursor(0), model);
        }
    }

    private void readWhileWriting(int count) {
        AtomicInteger published = new AtomicInteger();
        try (Memtable memtable = new Memtable(budget)) {
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
                for (int i = 1; i <= count; i++) {
                    put(memtable, 0, number(i * 0x9E3779B9), i);
                    published.set(i);
                }
            });
            Runnable reader = () -> {
                for (boolean forwards = true, last = false; !last; forwards = !forwards) {
                    last = writer.isDone();
                    int snapshot = published.get();
                    assertEquals(snapshot, countVisible(memtable.cursor(0), snapshot, forwards));
                    byte[] newest = number(snapshot * 0x9E3779B9);
                    assertTrue(snapshot == 0 || find(memtable, 0, newest, snapshot) == snapshot);
                }
            };
            CompletableFuture<Void> otherReader = CompletableFuture.runAsync(reader, Thread.ofPlatform()::start);
            reader.run();
            otherReader.join();

            writer.join();
        }
    }

    @Test
    void rangeDeletionsAnswerForEverySnapshot() {
        try (Memtable memtable = new Memtable(budget)) {
            memtable.deleteRange(3, 5, 5, number(10), number(30));
            memtable.deleteRange(3, 8, 8, number(20), Keys.END);

            assertEquals(5, memtable.deletions(3).newestAt(number(19), 9));
            assertEquals(8, memtable.deletions(3).newestAt(number(20), 9));
            assertEquals(5, memtable.deletions(3).newestAt(number(20), 7));
            assertEquals(0, memtable.deletions(3).newestAt(number(30), 7));
            assertTrue(memtable.deletions(0).deletesNothing());
            assertArrayEquals(new int[] {3}, memtable.keyspaces());
        }
    }

    @Test
    void itsMemoryIsReservedUntilItIsClosedAndThenOutOfReach() {
        Memtable memtable = new Memtable(budget);
        memtable.add(0, 1, EntryKind.PUT, Entry.NEVER, new byte[3 << 20], 0, 1, 1, 3 << 20);
        assertThat(budget.reservedBytes()).isEqualTo(memtable.sizeBytes()).isBetween(3L << 20, 4L << 20);

        memtable.close();
        assertEquals(0, budget.reservedBytes());
        assertThrows(IllegalStateException.class, () -> find(memtable, 0, new byte[1], 1));
    }

    private static void checkScans(EntryCursor cursor, TreeMap<byte[], List<Long>> model) {
        boolean found = cursor.seek(Keys.START);
        for (byte[] key : model.keySet()) {
            assertTrue(found && cursor.entry.compareKey(key) == 0);
            List<Long> versions = new ArrayList<>();
            do {
                versions.add(cursor.entry.sequence);
                assertArrayEquals(number((int) cursor.entry.sequence), cursor.value());
            } while (cursor.olderVersion());
            assertEquals(model.get(key), versions);
            found = cursor.nextKey();
        }
        assertFalse(found);
        found = cursor.seekBefore(Keys.END);
        for (byte[] key : model.descendingKeySet()) {
            assertTrue(found && cursor.entry.compareKey(key) == 0);
            found = cursor.previousKey();
        }
        assertFalse(found);
    }

    private static void checkLookups(
            Memtable memtable, int keyspace, TreeMap<byte[], List<Long>> model, Random random) {
        EntryCursor cursor = memtable.cursor(keyspace);
        for (int i = 0; i < 5000; i++) {
            byte[] key = awkwardKey(random);
            long snapshot = random.nextInt(40_000);
            assertArrayEquals(model.ceilingKey(key), cursor.seek(key) ? cursor.entry.copyKey() : null);
            assertArrayEquals(model.lowerKey(key), cursor.seekBefore(key) ? cursor.entry.copyKey() : null);
            assertEquals(
                    model.getOrDefault(key, List.of()).stream()
                            .filter(s -> s <= snapshot)
                            .findFirst()
                            .orElse(0L),
                    find(memtable, keyspace, key, snapshot));
        }
    }

    private static int countVisible(EntryCursor cursor, long snapshot, boolean forwards) {
        int visible = 0;
        byte[] previous = forwards ? Keys.START : Keys.END;
        boolean found = forwards ? cursor.seek(previous) : cursor.seekBefore(previous);
        for (; found; found = forwards ? cursor.nextKey() : cursor.previousKey()) {
            assertEquals(forwards ? 1 : -1, Integer.signum(cursor.entry.compareKey(previous)));
            previous = cursor.entry.copyKey();
            visible += cursor.entry.sequence <= snapshot ? 1 : 0;
        }
        return visible;
    }

    /** The sequence number of the version found, or zero. */
    private static long find(Memtable memtable, int keyspace, byte[] key, long snapshot) {
        int version = memtable.find(keyspace, key, Keys.hash(key, 0, key.length), snapshot);
        return version == Memtable.NO_VERSION ? 0 : memtable.sequence(version);
    }

    private static void put(Memtable memtable, int keyspace, byte[] key, long sequence) {
        byte[] data = new ByteSink()
                .putByte(7)
                .put(key, 0, key.length)
                .put(number((int) sequence), 0, 4)
                .toArray();
        memtable.add(
                keyspace, sequence, EntryKind.PUT, Entry.NEVER, data, 1, 1 + key.length, 1 + key.length, data.length);
    }

    private static byte[] number(int value) {
        return new ByteSink().putInt(Integer.reverseBytes(value)).toArray();
    }

    private static byte[] awkwardKey(Random random) {
        byte[] key = new byte[random.nextInt(19)];
        for (int i = 0; i < key.length; i++) {
            key[i] = (byte) (random.nextInt(5) == 0 ? -1 : 0);
        }
        return key;
    }
}
