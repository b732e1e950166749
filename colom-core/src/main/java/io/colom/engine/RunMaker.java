package io.colom.engine;

import io.colom.codecs.MalformedDataException;
import io.colom.compaction.Cleanup;
import io.colom.compaction.Merge;
import io.colom.compaction.MergePlanner;
import io.colom.compaction.Merger;
import io.colom.compaction.OutputFiles;
import io.colom.compaction.Retention;
import io.colom.compaction.RunOutput;
import io.colom.compaction.Tree;
import io.colom.memtable.Memtable;
import io.colom.run.BlockPipeline;
import io.colom.run.DamagedFileException;
import io.colom.run.EntryCursor;
import io.colom.run.FileId;
import io.colom.run.Fragment;
import io.colom.run.Keys;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.RunFileAudit;
import io.colom.run.RunFormat;
import io.colom.run.fs.WritableFile;
import io.colom.run.memory.MemoryBudget;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes the files of flushes and merges: written, synced with their folder, and open, ready for the manifest to name.
 * If it fails it leaves none behind. Thread-safe.
 */
final class RunMaker {
    final Assignments assignments;

    private final StoreFolder folder;
    private final Settings settings;
    private final MemoryBudget budget;
    private final AtomicLong nextNumber;
    private final AtomicLong flushedBytes = new AtomicLong();
    private final AtomicLong mergedBytes = new AtomicLong();
    private final AtomicLong callbackFailures = new AtomicLong();

    RunMaker(StoreFolder folder, Settings settings, Assignments assignments, long nextNumber) {
        this.assignments = assignments;
        this.folder = folder;
        this.settings = settings;
        this.nextNumber = new AtomicLong(nextNumber);
        budget = settings.resources().budget();
    }

    long nextNumber() {
        return nextNumber.get();
    }

    long flushedBytes() {
        return flushedBytes.get();
    }

    long mergedBytes() {
        return mergedBytes.get();
    }

    /** How often a merge operator or a filter has thrown in a flush or a merge. */
    long callbackFailures() {
        return callbackFailures.get();
    }

    Cleanup cleanup(Rules rules, boolean filters) {
        return rules.cleanup(filters, failure -> {
            callbackFailures.incrementAndGet();
            Health.logger().log(Level.DEBUG, "entries were kept as they are", failure);
        });
    }

    RunFormat format(int keyspace, int level) {
        return assignments.shape(keyspace).formats().apply(level);
    }

    RunFile open(FileId id) throws IOException {
        return RunFile.open(folder.fs(), folder.runPath(id.number()), id, Formats.ALL, budget);
    }

    /** A level 0 run for each keyspace in a memtable, which must be newer than all in the trees. */
    List<Change> flush(Memtable memtable, IntFunction<Tree> trees, Rulebook book, long[] snapshots) throws IOException {
        try (Job job = new Job(1)) {
            memtable.seal();
            List<Change> changes = new ArrayList<>();
            for (int keyspace : memtable.keyspaces()) {
                Rules rules = book.of(keyspace);
                Retention retention = new Retention(
                        snapshots, !overlaps(memtable, keyspace, trees.apply(keyspace)), cleanup(rules, false));
                int before = job.opened.size();
                try (RunOutput output = job.output(format(keyspace, 0), rules, Long.MAX_VALUE)) {
                    Merger.write(memtable.cursor(keyspace), memtable.deletions(keyspace), retention, output);
                }
                List<RunFile> files = job.opened.subList(before, job.opened.size());
                changes.add(Change.placing(keyspace, List.of(), 0, nextNumber.getAndIncrement(), files));
            }
            flushedBytes.addAndGet(Tree.sizeBytes(job.keep()));
            return changes;
        } catch (MalformedDataException e) {
            throw DamagedFileException.undecodable(folder.path(), 0, e);
        }
    }

    /** It stops once it is {@code cancelled}, and keeps to the limit on its rate unless it must {@code hurry}. */
    Change merge(
            Rules rules, Tree tree, Merge merge, long[] snapshots, BooleanSupplier cancelled, BooleanSupplier hurry)
            throws IOException {
        int keyspace = rules.id;
        long runId = runIdOf(merge);
        if (merge.action() != Merge.Action.REWRITE) {
            List<RunFile> kept = merge.action() == Merge.Action.MOVE ? merge.files() : List.of();
            return Change.placing(keyspace, merge.files(), merge.level(), runId, kept);
        }
        try (Job job = new Job(merge.inputs().size())) {
            job.pacing = file -> settings.resources().pacer.pace(file, hurry);
            try (RunOutput output = job.output(
                    format(keyspace, merge.level()), rules, settings.shape().fileBytes(tree))) {
                Retention retention = new Retention(snapshots, merge.bottommost(), cleanup(rules, true));
                Merger.merge(merge.inputs(), retention, output, cancelled);
            }
            Change change = Change.placing(keyspace, merge.files(), merge.level(), runId, job.opened);
            // This throws if the inputs had keys out of bounds, while the manifest is still as it was.
            Tree _ = tree.with(change.removed(), change.added());
            mergedBytes.addAndGet(Tree.sizeBytes(job.keep()));
            return change;
        } catch (MalformedDataException | IndexOutOfBoundsException | IllegalArgumentException e) {
            // Entries that pass their checksums are out of order, or are no rows. An audit may tell whose.
            for (RunFile input : merge.files()) {
                RunFileAudit.verify(input);
            }
            throw DamagedFileException.undecodable(folder.path(), 0, e);
        }
    }

    /** Closes a loaded run's files, opens them again under their sequence number, and places them. */
    Change adopt(int keyspace, Tree tree, List<RunFile> loaded, long sequence) throws IOException {
        List<RunFile> files = new ArrayList<>();
        try {
            for (RunFile file : loaded) {
                file.close();
                FileId id = file.id();
                files.add(open(new FileId(id.number(), id.sizeBytes(), id.fingerprint(), sequence)));
            }
        } catch (IOException | RuntimeException e) {
            files.forEach(RunFile::close);
            throw e;
        }
        if (files.isEmpty()) {
            return new Change(keyspace, List.of(), List.of());
        }
        Merge place = new MergePlanner(settings.shape(), tree).forNewest(new Run(0, files));
        return Change.placing(keyspace, List.of(), place.level(), runIdOf(place), files);
    }

    /** Closes and deletes files that no manifest names. */
    void discard(List<RunFile> files) {
        for (RunFile file : files) {
            file.close();
            folder.discard(file.path());
        }
    }

    private long runIdOf(Merge merge) {
        return merge.runId() == Merge.NEW_RUN ? nextNumber.getAndIncrement() : merge.runId();
    }

    private static boolean overlaps(Memtable memtable, int keyspace, Tree tree) {
        EntryCursor cursor = memtable.cursor(keyspace);
        byte[] start = cursor.seek(Keys.START) ? cursor.entry.copyKey() : Keys.END;
        byte[] end =
                cursor.seekBefore(Keys.END) ? Keys.successor(cursor.entry.key, cursor.entry.keyLength) : Keys.START;
        if (!memtable.deletions(keyspace).deletesNothing()) {
            Fragment range = memtable.deletions(keyspace).span();
            start = Keys.min(start, range.start);
            end = Keys.max(end, range.end);
        }
        return !tree.overlapping(0, Tree.LAST_LEVEL, start, end).isEmpty();
    }

    /** The memory and the files of one flush or merge, or of one run of a load. */
    final class Job implements OutputFiles, AutoCloseable {
        private final long reservedBytes;
        private final @Nullable Executor helper;
        private final List<Long> created = new ArrayList<>();
        private final List<RunFile> opened = new ArrayList<>();
        private UnaryOperator<WritableFile> pacing = UnaryOperator.identity();
        private boolean kept;

        Job(int inputs) {
            this(inputs, null);
        }

        /** One whose caller is waiting for it gets a helper. */
        Job(int inputs, @Nullable Executor helper) {
            this.helper = helper;
            reservedBytes = settings.mergeBytes(inputs, helper == null ? 1 : BlockPipeline.DEPTH);
            budget.reserve(reservedBytes);
        }

        /** Without rules, it is for files that belong to no keyspace. */
        RunOutput output(RunFormat format, @Nullable Rules rules, long fileBytes) {
            return new RunOutput(
                    format,
                    rules == null ? settings.writeOptions() : rules.writeOptions(settings.writeOptions()),
                    fileBytes,
                    settings.fileHeapBytes(),
                    this,
                    helper);
        }

        @Override
        public Created create() throws IOException {
            long number = nextNumber.getAndIncrement();
            created.add(number);
            return new Created(number, pacing.apply(folder.fs().create(folder.runPath(number))));
        }

        @Override
        public void finished(FileId file) throws IOException {
            opened.add(open(file));
        }

        /** Makes the files' names durable, and hands the files over. */
        List<RunFile> keep() throws IOException {
            if (!opened.isEmpty()) {
                folder.fs().syncFolder(folder.path());
            }
            kept = true;
            return opened;
        }

        @Override
        public void close() {
            budget.release(reservedBytes);
            if (!kept) {
                opened.forEach(RunFile::close);
                created.forEach(number -> folder.discard(folder.runPath(number)));
            }
        }
    }
}
