package io.colom.run;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.records.Keys;
import io.colom.run.fs.ReadableFile;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads what is sound of a run file: once, forwards, and of each key only the newest version and those that operands
 * build on. Steps over each damaged block, and reports the range of keys between the sound blocks around it. For one
 * thread.
 */
public final class SalvageCursor implements AutoCloseable {
    /** The entry that the cursor stands on. */
    public final Entry entry = new Entry();

    private final RunFile file;
    private final Gaps gaps;
    private final ReadableFile source;
    private final FileCursor cursor = new FileCursor(entry);
    private boolean inBlock;
    private boolean afterOperand;
    private int nextBlock;
    private byte[] value = {};
    /** A lower bound on the keys that are still to come. */
    private byte[] reached;

    private @Nullable DamagedFileException damage;

    /** Receives each range of keys that could not be read. */
    public interface Gaps {
        void add(byte[] start, byte[] end, DamagedFileException damage);
    }

    public SalvageCursor(RunFile file, ValueFiles values, Gaps gaps) throws IOException {
        cursor.findValuesIn(values);
        this.file = file;
        this.gaps = gaps;
        reached = file.start();
        source = file.openForReading();
        try {
            // Do not read ahead, or a damaged page would spoil the blocks before it.
            cursor.open(file, file.stream(source, 0));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Moves to the next entry that can be read, with its value; false at the end. */
    public boolean next() {
        while (nextBlock < file.summary().blocks()) {
            try {
                if (!step()) {
                    break;
                }
                if (((entry.tag & Entry.HAS_NEWER) == 0 || afterOperand) && tryToArrive()) {
                    return true;
                }
            } catch (DamagedFileException e) {
                damage = damage == null ? e : damage;
                nextBlock = Math.max(nextBlock, cursor.block()) + 1;
                inBlock = false;
                afterOperand = false;
            }
        }
        endGap(file.end());
        return false;
    }

    private boolean step() {
        if (inBlock) {
            return cursor.next();
        }

        inBlock = true;
        return cursor.firstOf(nextBlock);
    }

    /** Reads the current entry's value. Gives false if that lies in a value file and is lost, which costs one key. */
    private boolean tryToArrive() {
        if (entry.compareKey(reached) < 0
                || entry.compareKey(file.end()) >= 0
                || entry.kind() == EntryKind.DELETE_RANGE) {
            throw cursor.damage(new MalformedDataException("an entry is out of order, or of no known kind"));
        }
        boolean isSeparated = cursor.separatedId() != Value.NOT_SEPARATED;
        DamagedFileException loss = null;
        try {
            value = cursor.value();
        } catch (DamagedFileException e) {
            if (!isSeparated) {
                throw e;
            }
            loss = e;
        }
        if (damage != null) {
            endGap(entry.copyKey());
        }
        afterOperand = entry.kind() == EntryKind.MERGE && (entry.tag & Entry.HAS_OLDER) != 0;
        reached = afterOperand ? entry.copyKey() : Keys.successor(entry.key, entry.keyLength);
        if (loss != null) {
            gaps.add(entry.copyKey(), reached, loss);
        }
        return loss == null;
    }

    private void endGap(byte[] end) {
        if (damage != null) {
            gaps.add(reached, end, damage);
            damage = null;
        }
    }

    /** The current entry's value, in an array that the caller may keep. */
    public byte[] value() {
        return value;
    }

    @Override
    public void close() {
        RunCursor.closeQuietly(source);
    }
}
