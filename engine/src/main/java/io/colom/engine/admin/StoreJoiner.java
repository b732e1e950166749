package io.colom.engine.admin;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.compaction.CompactionWriter;
import io.colom.compaction.RunOutput;
import io.colom.compaction.Tree;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.Adaptation;
import io.colom.engine.manifest.Bounds;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.merge.FormatAssignments;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.RunFiles;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.store.FolderAudit;
import io.colom.records.Keys;
import io.colom.run.DamagedFileException;
import io.colom.run.FileId;
import io.colom.run.Origin;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.ValueFiles;
import io.colom.run.fs.FileSystem;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;

/**
 * Makes a new, cleanly closed store from key ranges of closed ones. For one thread.
 *
 * <p>A run file that lies within its source's range is linked, and one outside it is left out. A file that crosses a
 * bound, of which a run has at most two, is clipped: its blocks within the range are copied, as bytes where possible.
 * So is a file that refers to separated values, which it takes back in, since their ids hold only in their own store.
 * Every file keeps its level and its rank there. Since the ranges are disjoint, the runs of one rank form one run, and
 * sequence numbers of different sources never meet on a key.
 */
public final class StoreJoiner {
    private static final String USER = "a join of stores";
    private static final long FIRST_REVISION = 1;

    private final StoreFolder target;
    private final StoreSettings settings;
    private final long storeId = ThreadLocalRandom.current().nextLong();
    private final RunMaker runs;
    private final Map<String, KeyspaceDefinition> keyspaces = new LinkedHashMap<>();
    private final ManifestEdit edit = new ManifestEdit();

    /** The id of the run of each rank within a level, oldest first. A greater id is a newer run. */
    private final List<Long> runIds = new ArrayList<>();

    /** The keys from {@code start} up to {@code end} of the store in a folder. */
    @SuppressWarnings("ArrayRecordComponent") // Parts are never compared, and their bounds never change.
    public record Part(Path folder, byte[] start, byte[] end) {
        /** Whether a file may hold some of these keys, by the bounds that the manifest has for it, or their values. */
        boolean needs(ManifestEdit.Placed file) {
            return file.level() == Tree.VALUE_LEVEL
                    || Keys.compare(
                                    Keys.max(start, file.bounds().start()),
                                    Keys.min(end, file.bounds().end()))
                            < 0;
        }
    }

    private record Source(Part part, StoreFolder folder, StoreState state) {}

    private StoreJoiner(StoreFolder target, StoreSettings settings) {
        this.target = target;
        this.settings = settings;
        Origin origin = new Origin(storeId, FIRST_REVISION);
        runs = new RunMaker(target, settings, new FormatAssignments(settings, Map.of()), 1, () -> origin);
        keyspaces.put(KeyspaceDefinition.DEFAULT_NAME, new KeyspaceDefinition(KeyspaceDefinition.DEFAULT_ID, null));
    }

    /** Writes the store into a folder that is empty or absent. If this throws, the folder holds no store. */
    public static void join(List<Part> parts, Path path, StoreSettings settings) throws IOException {
        checkDisjoint(parts);
        StoreFolder target = new StoreFolder(settings.fs(), path.toAbsolutePath());
        target.checkVacant(USER);
        try (Locks locks = new Locks()) {
            List<Source> sources = new ArrayList<>();
            for (Part part : parts) {
                sources.add(read(part, settings, locks));
            }
            StoreJoiner joiner = new StoreJoiner(target, settings);
            joiner.defineKeyspaces(sources);
            Checkpoint.write(USER, target, begun -> joiner.placeRuns(sources, begun));
        }
    }

    /** The names of the run files that a join opens for a part. Only the manifest is read. */
    public static Set<String> runFilesOf(Part part, FileSystem fs) throws IOException {
        StoreFolder folder = folderOf(part, fs);
        return Manifest.load(fs, folder.path()).state().files().stream()
                .filter(part::needs)
                .map(placed ->
                        String.valueOf(folder.runPath(placed.file().number()).getFileName()))
                .collect(Collectors.toUnmodifiableSet());
    }

    private static StoreFolder folderOf(Part part, FileSystem fs) throws IOException {
        StoreFolder folder = new StoreFolder(fs, part.folder.toAbsolutePath());
        if (!folder.holdsStore()) {
            throw new StoreFailure("there is no store in " + folder.path(), null);
        }
        return folder;
    }

    private static void checkDisjoint(List<Part> parts) {
        List<Part> sorted = parts.stream()
                .filter(part -> Keys.compare(part.start, part.end) < 0)
                .sorted(Comparator.comparing(Part::start, Keys::compare))
                .toList();
        for (int i = 1; i < sorted.size(); i++) {
            if (Keys.compare(sorted.get(i).start, sorted.get(i - 1).end) < 0) {
                throw new IllegalArgumentException(
                        "the ranges of " + sorted.get(i - 1).folder + " and " + sorted.get(i).folder + " overlap");
            }
        }
    }

    private static Source read(Part part, StoreSettings settings, Locks locks) throws IOException {
        StoreFolder folder = folderOf(part, settings.fs());
        if (folder.hasLockFiles()) {
            locks.held.add(folder.lock());
        }
        FolderAudit audit = FolderAudit.of(folder, _ -> {});
        if (audit.objection() != null) {
            throw audit.objection();
        }
        if (audit.manifest().state().logsLive()) {
            throw new StoreFailure("the store in " + folder.path() + " was not closed: open and close it first", null);
        }
        return new Source(part, folder, audit.manifest().state());
    }

    private void defineKeyspaces(List<Source> sources) {
        Set<String> seen = new HashSet<>();
        for (Source source : sources) {
            source.state.keyspaces().forEach((name, given) -> {
                KeyspaceDefinition known = keyspaces.get(name);
                KeyspaceDefinition renumbered = new KeyspaceDefinition(
                        known == null ? keyspaces.size() : known.id(),
                        given.layout(),
                        given.operator(),
                        given.lifeMillis(),
                        given.timeField());
                keyspaces.put(name, seen.add(name) || known == null ? renumbered : agree(name, known, renumbered));
            });
        }
    }

    /**
     * The definition for a keyspace that two sources have. A time to live only concerns later writes, so one that is
     * not common to both can be left out. Any other difference would change what stored entries mean.
     */
    private static KeyspaceDefinition agree(String name, KeyspaceDefinition one, KeyspaceDefinition other) {
        if (one.equals(other)) {
            return one;
        } else if (one.layout() == null && one.withLife(0, 0).equals(other.withLife(0, 0))) {
            return one.withLife(0, 0);
        }
        throw new IllegalArgumentException(
                "'" + name + "' has another merge operator, schema or retention in one of the stores than in another");
    }

    private Manifest.Contents placeRuns(List<Source> sources, LongConsumer begun) throws IOException {
        keyspaces.forEach(edit::define);
        long lastSequence = 0;
        for (Source source : sources) {
            lastSequence = Math.max(lastSequence, source.state.lastSequence());
            Map<Integer, List<ManifestEdit.Placed>> filesByKeyspace = source.state.files().stream()
                    .filter(source.part::needs)
                    .collect(Collectors.groupingBy(ManifestEdit.Placed::keyspace));
            for (Map.Entry<String, KeyspaceDefinition> named :
                    source.state.keyspaces().entrySet()) {
                KeyspaceDefinition joined = Objects.requireNonNull(keyspaces.get(named.getKey()));
                int id = named.getValue().id();
                Adaptation learned = source.state.adaptations().get(id);
                if (learned != null) {
                    edit.adapt(Map.of(joined.id(), learned));
                }
                KeyspaceConfig config = new KeyspaceConfig(named.getKey(), joined, settings);
                placeTree(source, config, filesByKeyspace.getOrDefault(id, List.of()), begun);
            }
        }
        edit.lastSequence(lastSequence).firstLog(1).nextNumber(runs.files.nextNumber());
        return new Manifest.Contents(storeId, FIRST_REVISION, new StoreState().apply(edit.clean()));
    }

    private void placeTree(Source source, KeyspaceConfig config, List<ManifestEdit.Placed> files, LongConsumer begun)
            throws IOException {
        RunFiles sourceFiles = new RunFiles(source.folder, settings.resources().budget(), 0);
        List<RunFile> valueFiles = new ArrayList<>();
        try {
            for (ManifestEdit.Placed placed : files) {
                if (placed.level() == Tree.VALUE_LEVEL) {
                    valueFiles.add(sourceFiles.open(placed.file()));
                }
            }
            List<ManifestEdit.Placed> ofRuns = files.stream()
                    .filter(placed -> placed.level() != Tree.VALUE_LEVEL)
                    .toList();
            placeRunsOfTree(source.part, sourceFiles, config, ofRuns, new ValueFiles(valueFiles), begun);
        } finally {
            valueFiles.forEach(RunFile::close);
        }
    }

    private void placeRunsOfTree(
            Part part,
            RunFiles sourceFiles,
            KeyspaceConfig config,
            List<ManifestEdit.Placed> files,
            ValueFiles values,
            LongConsumer begun)
            throws IOException {
        Map<Integer, TreeSet<Long>> runsByLevel = files.stream()
                .collect(Collectors.groupingBy(
                        ManifestEdit.Placed::level,
                        Collectors.mapping(ManifestEdit.Placed::runId, Collectors.toCollection(TreeSet::new))));
        for (ManifestEdit.Placed placed : files) {
            int rank = Objects.requireNonNull(runsByLevel.get(placed.level()))
                    .headSet(placed.runId())
                    .size();
            while (runIds.size() <= rank) {
                runIds.add(runs.files.takeNumber());
            }
            BiConsumer<FileId, Bounds> place = (id, bounds) ->
                    edit.add(new ManifestEdit.Placed(config.id, placed.level(), runIds.get(rank), id, bounds));
            try (RunFile file = sourceFiles.open(placed.file())) {
                adoptOrClip(file, values, part, config, begun, place);
            }
        }
    }

    private void adoptOrClip(
            RunFile file,
            ValueFiles values,
            Part part,
            KeyspaceConfig config,
            LongConsumer begun,
            BiConsumer<FileId, Bounds> place)
            throws IOException {
        boolean liesWithin = Keys.compare(part.start, file.start()) <= 0 && Keys.compare(file.end(), part.end) <= 0;
        if (liesWithin && file.summary().values().isEmpty()) {
            long number = runs.files.takeNumber();
            begun.accept(number);
            settings.fs().link(file.path(), target.runPath(number));
            FileId id = file.id();
            place.accept(new FileId(number, id.sizeBytes(), id.fingerprint(), id.runSequence()), Bounds.of(file));
        } else if (Keys.compare(Keys.max(part.start, file.start()), Keys.min(part.end, file.end())) < 0) {
            try (RunMaker.Job job = runs.new Job(1)) {
                try (RunOutput output =
                        job.output(file.format(), config, settings.shape().fileBytes(Tree.EMPTY))) {
                    CompactionWriter.clip(new Run(0, List.of(file), values), part.start, part.end, output);
                }
                for (RunFile clipped : job.keep()) {
                    begun.accept(clipped.id().number());
                    place.accept(clipped.id(), Bounds.of(clipped));
                    clipped.close();
                }
            } catch (MalformedDataException e) {
                throw DamagedFileException.undecodable(file.path(), 0, e);
            }
        }
    }

    /** The locks on the sources' folders. */
    private static final class Locks implements Closeable {
        private final List<Closeable> held = new ArrayList<>();

        @Override
        public void close() throws IOException {
            for (Closeable lock : held) {
                lock.close();
            }
        }
    }
}
