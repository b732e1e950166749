package io.colom.engine.repair;

import io.colom.codecs.MalformedDataException;
import io.colom.engine.Visibility;
import io.colom.records.Layout;
import io.colom.records.RowCodec;
import io.colom.run.DamagedFileException;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.Keys;
import io.colom.run.RangeDeletions;
import io.colom.run.RunFile;
import io.colom.run.SalvageCursor;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Merges what can be read of a keyspace into its live entries. Unlike other merges it goes by sequence numbers, since
 * the order of the files may be unknown; and it opens a file only when its keys come up.
 */
public final class Survivors {
    /** By key, and then newest first. Of two zeroed sequence numbers, that of the later file counts. */
    private static final Comparator<Source> ORDER = ((Comparator<Source>) (a, b) -> a.entry.compareKey(b.entry))
            .thenComparingLong(source -> -source.entry.sequence)
            .thenComparingLong(source -> -source.fileNumber);

    private final Remains space;
    private final Consumer<DamagedFileException> findings;
    private final Deque<RunFile> unopened;
    private final PriorityQueue<Source> sources = new PriorityQueue<>(ORDER);
    private final Set<SalvageCursor> opened = new HashSet<>();
    private final RangeDeletions deletions;
    private final @Nullable RowCodec rows;

    /** Takes the entries. */
    public interface Target {
        void put(byte[] key, byte[] value) throws IOException;
    }

    private record Source(Entry entry, long fileNumber, Supplier<byte[]> value, BooleanSupplier step) {}

    private Survivors(Remains space, Consumer<DamagedFileException> findings) {
        this.space = space;
        this.findings = findings;
        unopened = new ArrayDeque<>(space.files.stream()
                .sorted(Comparator.comparing(RunFile::start, Keys::compare))
                .toList());
        deletions = RangeDeletions.of(Stream.concat(
                        space.files.stream().map(RunFile::deletions),
                        space.logs.stream().map(log -> log.memtable().deletions(log.keyspace())))
                .flatMap(ranges -> ranges.all().stream())
                .toList());
        Layout layout = space.owner().layout();
        rows = layout == null ? null : new RowCodec(layout);
    }

    static void read(Remains space, Consumer<DamagedFileException> findings, Target target) throws IOException {
        Survivors survivors = new Survivors(space, findings);
        try {
            survivors.run(target);
        } finally {
            survivors.opened.forEach(SalvageCursor::close);
        }
    }

    private void run(Target target) throws IOException {
        for (Remains.Logged log : space.logs) {
            EntryCursor cursor = log.memtable().cursor(log.keyspace());
            if (cursor.seek(Keys.START)) {
                sources.add(new Source(cursor.entry, Long.MAX_VALUE, cursor::value, cursor::nextKey));
            }
        }
        byte[] lastKey = Keys.END;
        for (Source source = next(); source != null; source = next()) {
            Entry entry = source.entry;
            if (entry.compareKey(lastKey) != 0) {
                lastKey = entry.copyKey();
                if (Visibility.isLive(entry.kind(), entry.sequence, deletions.newestAt(lastKey, Long.MAX_VALUE))) {
                    keepIfSound(lastKey, source.value.get(), target);
                }
            }
            advance(source);
        }
    }

    private void keepIfSound(byte[] key, byte[] value, Target target) throws IOException {
        try {
            if (rows != null) {
                rows.decode(key, value);
            }
        } catch (MalformedDataException e) {
            space.drop(key);
            return;
        }
        target.put(key, value);
    }

    private @Nullable Source next() throws IOException {
        while (!unopened.isEmpty()
                && (sources.isEmpty()
                        || sources.element()
                                        .entry
                                        .compareKey(unopened.getFirst().start())
                                >= 0)) {
            open(unopened.removeFirst());
        }
        return sources.poll();
    }

    private void open(RunFile file) throws IOException {
        long number = file.id().number();
        SalvageCursor cursor = new SalvageCursor(file, (start, end, damage) -> {
            findings.accept(damage);
            space.lose(start, end, number);
        });
        opened.add(cursor);
        advance(new Source(cursor.entry, number, cursor::value, () -> {
            boolean found = cursor.next();
            if (!found) {
                opened.remove(cursor);
                cursor.close();
            }
            return found;
        }));
    }

    private void advance(Source source) {
        if (source.step.getAsBoolean()) {
            sources.add(source);
        }
    }
}
