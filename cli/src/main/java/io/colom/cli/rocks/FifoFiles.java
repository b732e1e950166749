package io.colom.cli.rocks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.rocksdb.AbstractRocksIterator;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.SstFileMetaData;
import org.rocksdb.SstFileReader;
import org.rocksdb.SstFileReaderIterator;

/**
 * Finds the time from which FIFO compaction counts each key's age. It drops whole files, oldest first, so a key is gone
 * with the newest file that has it. The files are walked beside the family, in the order of its keys.
 */
final class FifoFiles {
    private final KeyOrder order;
    private final PriorityQueue<Source> sources;

    /** A file or the memtable, and the key that it stands on. */
    private static final class Source {
        final AbstractRocksIterator<?> iterator;
        final long epochSecond;
        byte[] key = {};

        Source(AbstractRocksIterator<?> iterator, long epochSecond) {
            this.iterator = iterator;
            this.epochSecond = epochSecond;
        }
    }

    /**
     * Opens every file, until {@code natives} is closed.
     *
     * @param memtable the writes that are only in the logs
     * @param nowEpochSecond stands for the time of the memtable's flush, and of a file that records none
     */
    FifoFiles(
            KeyOrder order,
            ColumnFamilyOptions family,
            List<SstFileMetaData> files,
            RocksIterator memtable,
            long nowEpochSecond,
            Natives natives)
            throws IOException, RocksDBException {
        this.order = order;
        sources = new PriorityQueue<>(Comparator.comparing(source -> source.key, order));
        Options options = natives.own(new Options(natives.own(new DBOptions()), family));
        ReadOptions reading = natives.own(new ReadOptions()).setFillCache(false).setTotalOrderSeek(true);
        // No file is dropped before an older one.
        long latest = 0;
        for (SstFileMetaData file : files.stream()
                .sorted(Comparator.comparingLong(SstFileMetaData::largestSeqno))
                .toList()) {
            Path path = Path.of(file.path(), file.fileName());
            SstFileReader reader = natives.own(new SstFileReader(options));
            reader.open(path.toString());
            long time = SstProperties.newestKeyTime(path);
            if (time == 0) {
                time = reader.getTableProperties().getCreationTime();
            }
            latest = Math.max(latest, time == 0 ? nowEpochSecond : time);
            start(new Source(natives.own(reader.newIterator(reading)), latest));
        }
        start(new Source(memtable, Math.max(latest, nowEpochSecond)));
    }

    private void start(Source source) throws RocksDBException {
        source.iterator.seekToFirst();
        enqueue(source);
    }

    private void enqueue(Source source) throws RocksDBException {
        if (source.iterator.isValid()) {
            source.key = source.iterator instanceof SstFileReaderIterator file
                    ? file.key()
                    : ((RocksIterator) source.iterator).key();
            sources.add(source);
        } else {
            source.iterator.status();
        }
    }

    /** In seconds since 1970, for a live key that comes after the one asked for before. */
    long timeOf(byte[] key) throws RocksDBException {
        long time = -1;
        while (!sources.isEmpty() && order.compare(sources.element().key, key) <= 0) {
            Source source = sources.remove();
            if (order.compare(source.key, key) == 0) {
                time = Math.max(time, source.epochSecond);
            }
            source.iterator.next();
            enqueue(source);
        }
        if (time < 0) {
            throw new RocksDBException("no file has " + Family.show(key));
        }
        return time;
    }
}
