package io.colom.engine.admin;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.engine.read.Visibility;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.records.RowCodec;
import io.colom.records.RowUpdates;
import io.colom.run.DamagedFileException;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.RunFile;
import io.colom.run.SalvageCursor;
import io.colom.run.ValueFiles;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Merges what can be read of a keyspace into its live entries. Unlike a compaction it goes by sequence numbers, since
 * the order of the files may be unknown; and it opens a file only when its keys come up.
 */
public final class SalvageMerger {
    /** Orders sources by key, and then newest first. Of two zeroed sequence numbers, that of the later file counts. */
    private static final Comparator<Source> ORDER = ((Comparator<Source>) (a, b) -> a.entry.compareKey(b.entry))
            .thenComparingLong(source -> -source.entry.sequence)
            .thenComparingLong(source -> -source.fileNumber);

    private final SalvagedKeyspace salvaged;
    private final Consumer<DamagedFileException> findings;
    private final Deque<RunFile> unopened;
    private final ValueFiles values;
    private final PriorityQueue<Source> sources = new PriorityQueue<>(ORDER);
    private final Set<SalvageCursor> opened = new HashSet<>();
    private final @Nullable RowCodec rows;

    /** The files with range deletions whose keys have come up and are not yet past. */
    private final List<RunFile> deleting = new ArrayList<>();

    /** One version that a repair keeps: a put or a merge operand. */
    @SuppressWarnings("ArrayRecordComponent") // Kept versions are never compared.
    public record Kept(EntryKind kind, long expiry, byte[] value) {}

    /** Takes each key with its versions, newest first: any operands, and the put beneath them if there is one. */
    public interface Target {
        void put(byte[] key, List<Kept> versions) throws IOException;
    }

    private record Source(Entry entry, long fileNumber, Supplier<byte[]> value, BooleanSupplier step) {}

    private SalvageMerger(SalvagedKeyspace salvaged, Consumer<DamagedFileException> findings) {
        this.salvaged = salvaged;
        this.findings = findings;
        values = new ValueFiles(salvaged.valueFiles);
        unopened = new ArrayDeque<>(salvaged.files.stream()
                .sorted(Comparator.comparing(RunFile::start, Keys::compare))
                .toList());
        Layout layout = salvaged.owner().layout();
        rows = layout == null ? null : new RowCodec(layout);
    }

    static void read(SalvagedKeyspace salvaged, Consumer<DamagedFileException> findings, Target target)
            throws IOException {
        SalvageMerger merger = new SalvageMerger(salvaged, findings);
        try {
            merger.run(target);
        } finally {
            merger.opened.forEach(SalvageCursor::close);
        }
    }

    private void run(Target target) throws IOException {
        for (SalvagedKeyspace.Logged log : salvaged.logs) {
            EntryCursor cursor = log.memtable().cursor(log.keyspace());
            if (cursor.seek(Keys.START)) {
                sources.add(new Source(
                        cursor.entry,
                        Long.MAX_VALUE,
                        cursor::value,
                        () -> (cursor.entry.kind() == EntryKind.MERGE && cursor.olderVersion()) || cursor.nextKey()));
            }
        }
        byte[] key = Keys.END;
        List<Kept> versions = new ArrayList<>();
        long wantedBelow = 0;
        for (Source source = next(); source != null; source = next()) {
            Entry entry = source.entry;
            if (entry.compareKey(key) != 0) {
                keepIfSound(key, versions, target);
                key = entry.copyKey();
                versions.clear();
                wantedBelow = Long.MAX_VALUE;
            }
            // Without a manifest, one write may be met in a log and in several files.
            if (entry.sequence < wantedBelow) {
                boolean live = Visibility.isLive(entry.kind(), entry.sequence, deletedAt(key));
                if (live) {
                    versions.add(new Kept(entry.kind(), entry.expiry, source.value.get()));
                }
                wantedBelow = live && entry.kind() == EntryKind.MERGE ? entry.sequence : 0;
            }
            advance(source);
        }
        keepIfSound(key, versions, target);
    }

    /**
     * The sequence number of the newest range tombstone over a key, or zero. Keys must be asked for in ascending order.
     */
    private long deletedAt(byte[] key) {
        deleting.removeIf(file -> Keys.compare(file.end(), key) <= 0);
        long newest = 0;
        for (RunFile file : deleting) {
            newest = Math.max(newest, file.deletions().newestAt(key, Long.MAX_VALUE));
        }
        for (SalvagedKeyspace.Logged log : salvaged.logs) {
            newest = Math.max(newest, log.memtable().deletions(log.keyspace()).newestAt(key, Long.MAX_VALUE));
        }
        return newest;
    }

    private void keepIfSound(byte[] key, List<Kept> versions, Target target) throws IOException {
        if (versions.isEmpty()) {
            return;
        }
        if (versions.getFirst().kind == EntryKind.MERGE) {
            salvaged.noteOperands();
        }
        List<Kept> sound;
        try {
            sound = rows == null ? versions : List.of(asRow(key, versions, rows));
        } catch (MalformedDataException | IndexOutOfBoundsException e) {
            salvaged.drop(key);
            return;
        }
        target.put(key, sound);
    }

    private Kept asRow(byte[] key, List<Kept> versions, RowCodec codec) {
        byte[] row = versions.getLast().kind == EntryKind.PUT ? versions.getLast().value : null;
        if (row == null || versions.size() > 1) {
            List<byte[]> updates = versions.reversed().stream()
                    .filter(kept -> kept.kind == EntryKind.MERGE)
                    .map(Kept::value)
                    .toList();
            row = RowUpdates.apply(Objects.requireNonNull(salvaged.owner().layout()), row, updates);
        }
        codec.decode(key, row);
        return new Kept(EntryKind.PUT, Entry.NEVER, row);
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
        if (!file.deletions().deletesNothing()) {
            deleting.add(file);
        }
        SalvageCursor cursor = new SalvageCursor(file, values, (start, end, damage) -> {
            findings.accept(damage);
            salvaged.lose(start, end, number);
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
