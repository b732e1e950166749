package io.colom.engine.admin;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.engine.log.BatchReader;
import io.colom.engine.log.FileHeader;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.LogReplay;
import io.colom.engine.log.RecordReader;
import io.colom.engine.log.SyncMark;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.store.Consistency;
import io.colom.memtable.Memtable;
import io.colom.run.DamagedFileException;
import io.colom.run.fs.FileSystem;
import io.colom.run.memory.MemoryBudget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads what is sound of a store's write-ahead logs into memory. */
final class LogSalvage {
    /** The size at which a new memtable is begun: far below what one can address, so that any batch still fits. */
    private static final long MEMTABLE_BYTES = 1L << 30;

    private final FileSystem fs;
    private final Path folder;
    private final MemoryBudget budget;
    private final Consumer<DamagedFileException> findings;
    private final List<Memtable> memtables = new ArrayList<>();
    private long lastSequence;

    LogSalvage(FileSystem fs, Path folder, MemoryBudget budget, Consumer<DamagedFileException> findings) {
        this.fs = fs;
        this.folder = folder;
        this.budget = budget;
        this.findings = findings;
    }

    List<Memtable> memtables() {
        return memtables;
    }

    /** Reads the logs that a manifest names; true if they have no damage, and nothing sound after a torn record. */
    boolean replay(long storeId, StoreState state, @Nullable SyncMark mark) throws IOException {
        if (!state.logsLive()) {
            return true;
        }
        boolean whole = true;
        try {
            boolean _ = LogReplay.replay(new LogFiles(fs, folder, storeId), state.firstLog(), mark, this::add);
        } catch (DamagedFileException e) {
            findings.accept(e);
            whole = false;
        }
        for (long log = state.firstLog(); log < state.firstLog() + LogFiles.COUNT; log++) {
            long before = lastSequence;
            gather(new FileHeader(FileHeader.LOG, storeId, log));
            if (whole && lastSequence > before) {
                findings.accept(new DamagedFileException(
                        folder.resolve(LogFiles.name(log)), 0, "sound records follow one that is torn or damaged"));
                whole = false;
            }
        }
        return whole;
    }

    /** Reads whichever logs are there. Their writes may be in runs too. */
    void gather() throws IOException {
        for (FileHeader header : headers()) {
            gather(header);
        }
    }

    /** Takes every sound record of a log, whatever lies between them, that has not been taken yet. */
    private void gather(FileHeader header) throws IOException {
        Path path = folder.resolve(LogFiles.name(header.number()));
        if (!fs.exists(path)) {
            return;
        }
        try (RecordReader reader = new RecordReader(fs, path)) {
            reader.readHeader();
            while (reader.nextAnywhere(header)) {
                try {
                    if (reader.sequence() > lastSequence) {
                        add(reader.sequence(), reader.payload(), reader.length());
                    }
                } catch (MalformedDataException | IndexOutOfBoundsException e) {
                    findings.accept(DamagedFileException.undecodable(path, reader.offset(), e));
                }
            }
        }
    }

    /** The headers of the logs that exist, oldest first. */
    private List<FileHeader> headers() throws IOException {
        List<FileHeader> headers = new ArrayList<>();
        for (int i = 0; i < LogFiles.COUNT; i++) {
            Path path = folder.resolve(LogFiles.name(i));
            if (fs.exists(path)) {
                try (RecordReader reader = new RecordReader(fs, path)) {
                    FileHeader header = reader.readHeader();
                    if (header != null && header.magic() == FileHeader.LOG) {
                        headers.add(header);
                    }
                }
            }
        }
        headers.sort(Comparator.comparingLong(FileHeader::number));
        return headers;
    }

    private void add(long firstSequence, byte[] batch, int length) {
        if (memtables.isEmpty() || memtables.getLast().sizeBytes() >= MEMTABLE_BYTES) {
            memtables.add(new Memtable(budget));
        }
        lastSequence = firstSequence;
        new BatchReader().apply(batch, length, firstSequence, memtables.getLast(), Consistency::checkId);
    }
}
