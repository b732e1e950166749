package io.colom.testkit.disk;

import java.io.EOFException;
import java.util.Arrays;
import java.util.Random;

/** A file's bytes as the process sees them, and as they were last synced. Guarded by its file system's lock. */
final class MemoryFile {
    private static final int SECTOR_BYTES = 512;

    private byte[] data;
    private int size;
    private long changes;
    private Image synced;

    /** The contents after so many changes. */
    record Image(byte[] data, long changes) {}

    MemoryFile(byte[] durable) {
        data = durable.clone();
        size = durable.length;
        synced = image();
    }

    int size() {
        return size;
    }

    Image image() {
        return new Image(Arrays.copyOf(data, size), changes);
    }

    void read(long offset, byte[] target, int at, int length) throws EOFException {
        if (offset + length > size) {
            throw new EOFException();
        }
        System.arraycopy(data, (int) offset, target, at, length);
    }

    void write(int offset, byte[] source, int from, int length) {
        if (offset + length > data.length) {
            data = Arrays.copyOf(data, Math.max(offset + length, 2 * data.length));
        }
        System.arraycopy(source, from, data, offset, length);
        size = Math.max(size, offset + length);
        changes++;
    }

    void truncate() {
        data = new byte[0];
        size = 0;
        changes++;
    }

    void markSynced(Image image) {
        synced = image.changes > synced.changes ? image : synced;
    }

    MemoryFile copy() {
        MemoryFile copy = new MemoryFile(Arrays.copyOf(data, size));
        copy.synced = synced;
        copy.changes = changes;
        return copy;
    }

    /** The length, and each sector, is the new one with the chance {@code keptShare}, and otherwise the synced one. */
    MemoryFile afterPowerLoss(Random random, double keptShare) {
        int length = random.nextDouble() < keptShare ? size : synced.data.length;
        if (length > synced.data.length && random.nextDouble() > keptShare) {
            length = random.nextInt(synced.data.length, length);
        }
        byte[] left = Arrays.copyOf(synced.data, length);
        for (int at = 0; at < Math.min(size, length); at += SECTOR_BYTES) {
            if (random.nextDouble() < keptShare) {
                System.arraycopy(data, at, left, at, Math.min(SECTOR_BYTES, Math.min(size, length) - at));
            }
        }
        return new MemoryFile(left);
    }
}
