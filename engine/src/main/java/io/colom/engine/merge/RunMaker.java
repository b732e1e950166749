package io.colom.engine.merge;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.kernel.BitPacking;
import io.colom.compaction.CleanupRules;
import io.colom.compaction.Compaction;
import io.colom.compaction.CompactionPlanner;
import io.colom.compaction.CompactionWriter;
import io.colom.compaction.FilePlacement;
import io.colom.compaction.KeepPolicy;
import io.colom.compaction.OutputFiles;
import io.colom.compaction.Recoding;
import io.colom.compaction.RunOutput;
import io.colom.compaction.Slice;
import io.colom.compaction.Tree;
import io.colom.compaction.ValueCollector;
import io.colom.compaction.ValueOutput;
import io.colom.engine.base.BackgroundThreads;
import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Formats;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.state.DiskSpace;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.RunFiles;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.state.TreeEdit;
import io.colom.memtable.Memtable;
import io.colom.records.Keys;
import io.colom.run.BlockPipeline;
import io.colom.run.BlockUse;
import io.colom.run.DamagedFileException;
import io.colom.run.EntryCursor;
import io.colom.run.FileId;
import io.colom.run.Fragment;
import io.colom.run.Origin;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.RunFileAudit;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import io.colom.run.fs.WritableFile;
import io.colom.run.memory.MemoryBudget;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Writes the run files of flushes, compactions and bulk loads, and gives them synced and open, ready for the manifest
 * to name. A job that fails leaves no file behind. Thread-safe.
 */
public final class RunMaker {
    /** About how many of a memtable's keys are looked at to cut it into slices. */
    private static final int SAMPLED_KEYS = 32;

    private static final long LEAST_BUDGETED_FILE_BYTES = 256 << 10;

    public final FormatAssignments assignments;
    public final DiskSpace disk;

    public final RunFiles files;

    final JobMeter meter;

    private final StoreFolder folder;
    private final StoreSettings settings;
    private final MemoryBudget budget;
    private final Supplier<Origin> origins;

    private final AtomicLong flushedBytes = new AtomicLong();
    private final AtomicLong compactedBytes = new AtomicLong();
    private final AtomicLong callbackFailures = new AtomicLong();
    private final Map<Integer, Recoder> recoders = new ConcurrentHashMap<>();
    private final Map<Integer, Double> flushedBytesPerRow = new ConcurrentHashMap<>();
    private volatile Consumer<Throwable> onCallbackFailure = _ -> {};

    public RunMaker(
            StoreFolder folder,
            StoreSettings settings,
            FormatAssignments assignments,
            long nextNumber,
            Supplier<Origin> origins) {
        this.origins = origins;
        disk = new DiskSpace(folder);
        this.assignments = assignments;
        meter = new JobMeter(settings, assignments);
        this.folder = folder;
        this.settings = settings;
        budget = settings.resources().budget();
        files = new RunFiles(folder, budget, nextNumber);
    }

    public long flushedBytes() {
        return flushedBytes.get();
    }

    public long compactedBytes() {
        return compactedBytes.get();
    }

    /** How often a merge operator or a compaction filter has thrown in a flush or a compaction. */
    public long callbackFailures() {
        return callbackFailures.get();
    }

    public void reportCallbackFailuresTo(Consumer<Throwable> target) {
        onCallbackFailure = target;
    }

    CleanupRules cleanup(KeyspaceConfig config, boolean filters) {
        return config.cleanup(filters, this::noteCallbackFailure);
    }

    private void noteCallbackFailure(RuntimeException failure) {
        callbackFailures.incrementAndGet();
        onCallbackFailure.accept(failure);
        DebugLog.note("a function of the application was passed over", failure);
    }

    Recoder recoderOf(int table) {
        return recoders.computeIfAbsent(table, _ -> new Recoder(this::noteCallbackFailure));
    }

    /** What a row took in the last flush of a table with a disk budget, or infinity. */
    double flushedBytesPerRow(int table) {
        return flushedBytesPerRow.getOrDefault(table, Double.POSITIVE_INFINITY);
    }

    /** Forgets what has been learned of a keyspace that is dropped. */
    public void forget(int keyspace) {
        assignments.forget(keyspace);
        recoders.remove(keyspace);
        flushedBytesPerRow.remove(keyspace);
    }

    public RunFormat format(int keyspace, int level) {
        return assignments.shape(keyspace).formats().apply(level);
    }

    /**
     * Writes a level 0 run for each keyspace in a memtable, except those that have been dropped. The memtable must be
     * newer than all in the trees.
     */
    public List<TreeEdit> flush(Memtable memtable, IntFunction<Tree> trees, KeyspaceConfigs configs, long[] snapshots)
            throws IOException {
        return flush(memtable, trees, configs, snapshots, 1, Runnable::run);
    }

    /** Flushes, and cuts a keyspace that has most of the keys into so many slices, which it offers to helpers. */
    List<TreeEdit> flush(
            Memtable memtable,
            IntFunction<Tree> trees,
            KeyspaceConfigs configs,
            long[] snapshots,
            int slices,
            Executor helpers)
            throws IOException {
        try (Job job = new Job(1)) {
            job.reserveFor(slices);
            memtable.seal();
            List<TreeEdit> edits = new ArrayList<>();
            for (int keyspace : memtable.keyspaces()) {
                KeyspaceConfig config = configs.find(keyspace);
                if (config == null) {
                    continue;
                }
                KeepPolicy keep = new KeepPolicy(
                        snapshots, !overlaps(memtable, keyspace, trees.apply(keyspace)), cleanup(config, false));
                int before = job.opened.size();
                RunFormat format = assignments.trials.formatOfFlush(keyspace, format(keyspace, 0));
                JobMeter.Timer timer = meter.start(keyspace);
                SharedWork.run(slicesOf(memtable, keyspace, slices), helpers, timer.timing((slice, _) -> {
                    try (RunOutput output = job.separating(format, config, Long.MAX_VALUE, trees.apply(keyspace))) {
                        CompactionWriter.write(
                                memtable.cursor(keyspace), memtable.deletions(keyspace), slice, keep, output);
                    }
                }));
                List<RunFile> run = job.opened.subList(before, job.opened.size());
                timer.flushed(memtable, run);
                edits.add(TreeEdit.placing(keyspace, List.of(), 0, files.takeNumber(), run));
                if (config.diskBudget() > 0) {
                    flushedBytesPerRow.put(
                            keyspace, (double) Tree.sizeBytes(run) / (double) Math.max(1, Tree.entries(run)));
                }
            }
            meter.flushed(memtable);
            flushedBytes.addAndGet(Tree.sizeBytes(job.keep()));
            return edits;
        } catch (MalformedDataException e) {
            throw DamagedFileException.undecodable(folder.path(), 0, e);
        }
    }

    private static List<Slice> slicesOf(Memtable memtable, int keyspace, int count) {
        int log2Spacing = Math.max(0, BitPacking.width(memtable.keyCount() / SAMPLED_KEYS) - 1);
        List<byte[]> samples = count == 1 ? List.of() : memtable.sampleKeys(keyspace, log2Spacing);
        return samples.size() < SAMPLED_KEYS / 2 ? List.of(Slice.ALL) : Slice.among(samples, count);
    }

    /**
     * Carries out a compaction. The names of its new files are durable only after {@link #syncNames}. It stops once it
     * is {@code cancelled}, keeps to the rate limit unless it must {@code hurry}, and throws {@link DiskSpace.Full} if
     * it does not fit.
     */
    TreeEdit compact(
            KeyspaceConfig config,
            Tree tree,
            Compaction compaction,
            KeepPolicy keep,
            BooleanSupplier cancelled,
            BooleanSupplier hurry)
            throws IOException {
        int keyspace = config.id;
        long runId = runIdOf(compaction);
        if (compaction.action() != Compaction.Action.REWRITE) {
            List<RunFile> kept = compaction.action() == Compaction.Action.MOVE ? compaction.files() : List.of();
            return TreeEdit.placing(keyspace, compaction.files(), compaction.level(), runId, kept);
        }
        try (Job job = new Job(compaction.inputs().size())) {
            job.wrapping = file -> settings.resources().compactionRate().pace(disk.guard(file, 0, "a merge"), hurry);
            if (compaction.level() == Tree.VALUE_LEVEL) {
                ValueCollector.rewrite(tree, compaction.files(), job.options(config), job, cancelled);
            } else {
                merge(compaction, tree, config, keep, job, cancelled);
                if (config.isLossy()) {
                    BlockUse.inherit(compaction.files(), job.opened);
                }
            }
            TreeEdit edit = TreeEdit.placing(keyspace, compaction.files(), compaction.level(), runId, job.opened);
            // This throws if the inputs had keys out of bounds, while the manifest is still as it was.
            Tree _ = tree.with(edit.removed(), edit.added());
            job.kept = true;
            compactedBytes.addAndGet(edit.newBytes());
            return edit;
        } catch (MalformedDataException | IndexOutOfBoundsException | IllegalArgumentException e) {
            // Entries passed their checksums, but are out of order or are not valid rows. An audit may name the file.
            for (RunFile input : compaction.files()) {
                RunFileAudit.verify(input);
            }
            throw DamagedFileException.undecodable(folder.path(), 0, e);
        }
    }

    /** Carries out a recoding, in the way that {@link #compact} does a compaction. */
    TreeEdit recode(KeyspaceConfig config, Tree tree, Recoding plan, BooleanSupplier cancelled, BooleanSupplier hurry)
            throws IOException {
        try (Job job = new Job(1)) {
            job.wrapping = file -> settings.resources().compactionRate().pace(disk.guard(file, 0, "a merge"), hurry);
            List<FilePlacement> added = new ArrayList<>();
            for (RunFile file : plan.files()) {
                RunFile copy = recoderOf(config.id)
                        .recode(plan, file, job.create(), job.options(config), job::open, cancelled);
                FilePlacement place = tree.placementOf(file);
                added.add(new FilePlacement(place.level(), place.runId(), copy));
            }
            job.kept = true;
            compactedBytes.addAndGet(Tree.sizeBytes(job.opened));
            return new TreeEdit(config.id, plan.files(), added);
        }
    }

    /** Merges runs, with a slice for each compaction thread that is idle if they have a file's worth for each. */
    private void merge(
            Compaction compaction,
            Tree tree,
            KeyspaceConfig config,
            KeepPolicy keep,
            Job job,
            BooleanSupplier cancelled)
            throws IOException {
        List<Run> inputs = compaction.inputs().stream()
                .map(run -> new Run(run.id(), run.files(), tree.values()))
                .toList();
        RunFormat format = assignments.trials.formatOf(config.id, compaction, format(config.id, compaction.level()));
        JobMeter.Timer timer = meter.start(config.id);
        long fileBytes = settings.shape().fileBytes(tree);
        BackgroundThreads threads = settings.resources().threads();
        List<Slice> slices = Slice.ofRuns(
                inputs, Math.clamp(compaction.sizeBytes() / fileBytes, 1, 1 + threads.idleCompactionThreads()));
        job.reserveFor(slices.size());
        SharedWork.run(slices, threads::runCompaction, timer.timing((slice, failed) -> {
            try (RunOutput output = job.separating(format, config, fileBytes, tree)) {
                CompactionWriter.merge(
                        inputs, slice, keep, output, () -> cancelled.getAsBoolean() || failed.getAsBoolean());
            }
        }));
        timer.compacted(compaction, job.opened);
    }

    /** Syncs the folder if these edits have new files, so that the files' names are durable. */
    void syncNames(List<TreeEdit> edits) throws IOException {
        if (edits.stream().anyMatch(edit -> !edit.newFiles().isEmpty())) {
            folder.fs().syncFolder(folder.path());
        }
    }

    /** A job for one run of a bulk load, which throws {@link DiskSpace.Full} before it would use the disk's reserve. */
    public Job loadJob(int inputs) {
        Job job = new Job(inputs, settings.resources().threads()::runCompaction);
        job.wrapping = file -> disk.guard(
                file, disk.reserveBytes() + disk.fileBytes(settings.shape().memtableBytes()), "this load");
        return job;
    }

    /**
     * Makes the edit that places a bulk load's run in a tree. The run's files are closed, and opened again with the
     * load's sequence number.
     */
    public TreeEdit adopt(int keyspace, Tree tree, List<RunFile> loaded, long sequence, int levelLimit)
            throws IOException {
        List<RunFile> reopened = new ArrayList<>();
        try {
            for (RunFile file : loaded) {
                file.close();
                FileId id = file.id();
                reopened.add(files.open(new FileId(id.number(), id.sizeBytes(), id.fingerprint(), sequence)));
                reopened.getLast().use().noteAll();
            }
        } catch (IOException | RuntimeException e) {
            reopened.forEach(RunFile::close);
            throw e;
        }
        if (reopened.isEmpty()) {
            return new TreeEdit(keyspace, List.of(), List.of());
        }
        Compaction place = new CompactionPlanner(settings.shape(), tree).forNewest(new Run(0, reopened), levelLimit);
        return TreeEdit.placing(keyspace, List.of(), place.level(), runIdOf(place), reopened);
    }

    private long runIdOf(Compaction compaction) {
        return compaction.runId() == Compaction.NEW_RUN ? files.takeNumber() : compaction.runId();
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

    /** The memory and the files of one flush or compaction, or of one run of a load. */
    public final class Job implements OutputFiles, AutoCloseable {
        private long reservedBytes;
        private final @Nullable Executor helper;
        private final List<Long> created = Collections.synchronizedList(new ArrayList<>());
        private final List<RunFile> opened = Collections.synchronizedList(new ArrayList<>());
        private UnaryOperator<WritableFile> wrapping = UnaryOperator.identity();
        private boolean kept;

        public Job(int inputs) {
            this(inputs, null);
        }

        /**
         * Reserves the job's memory. A job whose caller is waiting for it gets a {@code helper} to share the encoding.
         */
        private Job(int inputs, @Nullable Executor helper) {
            this.helper = helper;
            reservedBytes = settings.compactionBytes(inputs, helper == null ? 1 : BlockPipeline.DEPTH);
            budget.reserve(reservedBytes);
        }

        /** Reserves as much memory again for each slice but the first. */
        private void reserveFor(int slices) {
            budget.reserve((slices - 1) * reservedBytes);
            reservedBytes *= slices;
        }

        /** Makes the output for one run. A null configuration is for files that belong to no keyspace. */
        public RunOutput output(RunFormat format, @Nullable KeyspaceConfig config, long fileBytes) {
            // A recoding rewrites whole files, so they are kept to a small part of a budget.
            long limit = config == null || config.diskBudget() == 0
                    ? fileBytes
                    : Math.min(
                            fileBytes,
                            Math.max(LEAST_BUDGETED_FILE_BYTES, BudgetPlanner.unitBytes(config.diskBudget())));
            return new RunOutput(
                    config != null && config.staysInColumns() ? Formats.VEST : format,
                    options(config),
                    disk.fileBytes(limit),
                    settings.fileHeapBytes(),
                    this,
                    helper);
        }

        /** Makes the output for a run of a tree. A table's rows stay whole, since queries read them as columns. */
        private RunOutput separating(RunFormat format, KeyspaceConfig config, long fileBytes, Tree tree) {
            RunOutput output = output(format, config, fileBytes);
            long valueFileBytes = disk.fileBytes(settings.shape().valueFileBytes(tree));
            return config.definition.layout() != null
                    ? output
                    : output.separatingInto(new ValueOutput(
                            options(config),
                            settings.largeValueBytes(),
                            valueFileBytes,
                            settings.fileHeapBytes(),
                            this));
        }

        private WriteOptions options(@Nullable KeyspaceConfig config) {
            WriteOptions options = settings.writeOptions().from(origins.get());
            return config == null ? options : config.writeOptions(options);
        }

        @Override
        public Created create() throws IOException {
            long number = files.takeNumber();
            created.add(number);
            return new Created(number, wrapping.apply(folder.fs().create(folder.runPath(number))));
        }

        @Override
        public void finished(FileId file) throws IOException {
            open(file).use().noteAll();
        }

        private RunFile open(FileId id) throws IOException {
            RunFile file = files.open(id);
            opened.add(file);
            return file;
        }

        /** Makes the files' names durable, and hands the files over. */
        public List<RunFile> keep() throws IOException {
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
