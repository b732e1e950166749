package io.colom.compaction;

import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.ValueFiles;
import io.colom.run.ValueRefs;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The runs of one keyspace, by level. Immutable.
 *
 * <p>Runs are ordered by level and, within one, newest first. Whatever a run holds about a key, as an entry or a range
 * deletion, is newer than all that later runs hold about it. Every read and compaction leans on that.
 */
public final class Tree {
    public static final int LEVELS = 7;
    public static final int LAST_LEVEL = LEVELS - 1;
    /** The level at which the manifest and edits place value files, which belong to no run. */
    public static final int VALUE_LEVEL = LEVELS;

    public static final Tree EMPTY = new Tree(List.of(), ValueFiles.NONE);

    private final List<FilePlacement> placements;
    private final List<List<Run>> levels = new ArrayList<>();
    private final Run[] runs;

    private final ValueFiles values;

    private Tree(List<FilePlacement> placements, ValueFiles values) {
        this.values = values;
        this.placements = placements;
        for (int level = 0; level < LEVELS; level++) {
            Map<Long, List<RunFile>> filesByRun = new TreeMap<>(Comparator.reverseOrder());
            for (FilePlacement placement : placements) {
                if (placement.level() == level) {
                    filesByRun
                            .computeIfAbsent(placement.runId(), _ -> new ArrayList<>())
                            .add(placement.file());
                }
            }
            levels.add(filesByRun.entrySet().stream()
                    .map(run -> new Run(run.getKey(), run.getValue(), values))
                    .toList());
        }
        runs = levels.stream().flatMap(List::stream).toArray(Run[]::new);
    }

    /** This tree without some files and then with others; a file that moves is in both. */
    public Tree with(Collection<RunFile> removed, List<FilePlacement> added) {
        Set<RunFile> gone = new HashSet<>(removed);
        List<FilePlacement> next = new ArrayList<>(placements);
        next.removeIf(placement -> gone.contains(placement.file()));
        List<RunFile> valueFiles = new ArrayList<>(values.files());
        valueFiles.removeIf(gone::contains);
        for (FilePlacement placement : added) {
            if (placement.file().holdsValues() != (placement.level() == VALUE_LEVEL)) {
                throw new IllegalArgumentException(
                        placement.file().path() + " cannot be at level " + placement.level());
            } else if (placement.file().holdsValues()) {
                valueFiles.add(placement.file());
            } else {
                next.add(placement);
            }
        }
        return new Tree(List.copyOf(next), valueFiles.equals(values.files()) ? values : new ValueFiles(valueFiles));
    }

    public ValueFiles values() {
        return values;
    }

    /** The value files that the runs refer to, each with the stored bytes of those values. */
    Map<RunFile, Long> referredBytes() {
        Map<RunFile, Long> referred = new HashMap<>();
        for (FilePlacement placement : placements) {
            ValueRefs refs = placement.file().summary().values();
            for (int i = 0; i < refs.batchCount(); i++) {
                RunFile holder = values.holderOf(refs.batch(i));
                if (holder != null) {
                    referred.merge(holder, refs.bytes(i), Long::sum);
                }
            }
        }
        return referred;
    }

    /** The files of the runs, and the value files. */
    public List<RunFile> allFiles() {
        return Stream.concat(placements.stream().map(FilePlacement::file), values.files().stream())
                .toList();
    }

    public FilePlacement placementOf(RunFile file) {
        return placements.stream()
                .filter(placement -> placement.file().equals(file))
                .findFirst()
                .orElseThrow();
    }

    List<FilePlacement> placements() {
        return placements;
    }

    /** The files of the runs. */
    public List<RunFile> files() {
        return placements.stream().map(FilePlacement::file).toList();
    }

    /** How many files there are, value files included. */
    public int fileCount() {
        return placements.size() + values.files().size();
    }

    /** The runs of a level, newest first. */
    public List<Run> level(int level) {
        return levels.get(level);
    }

    public int runCount() {
        return runs.length;
    }

    /** A run of any level, counted from the newest. */
    public Run run(int rank) {
        return runs[rank];
    }

    long sizeBytes(int level) {
        return level(level).stream().mapToLong(Run::sizeBytes).sum();
    }

    /** The files of the levels {@code from} to {@code to}, both included, that overlap a range. */
    public List<RunFile> overlapping(int from, int to, byte[] start, byte[] end) {
        List<RunFile> files = new ArrayList<>();
        for (int level = from; level <= to; level++) {
            level(level).forEach(run -> files.addAll(run.overlapping(start, end)));
        }
        return files;
    }

    /** The runs that are newer than a file's own, newest first. */
    List<Run> newerThan(FilePlacement placement) {
        List<Run> newer = new ArrayList<>();
        levels.subList(0, placement.level()).forEach(newer::addAll);
        level(placement.level()).stream()
                .filter(run -> run.id() > placement.runId())
                .forEach(newer::add);
        return newer;
    }

    /** Whether no file of an older run overlaps this file. */
    boolean hasNothingOlder(FilePlacement placement) {
        byte[] start = placement.file().start();
        byte[] end = placement.file().end();
        return level(placement.level()).stream()
                        .noneMatch(run -> run.id() < placement.runId() && run.overlaps(start, end))
                && overlapping(placement.level() + 1, LAST_LEVEL, start, end).isEmpty();
    }

    public static long entries(Collection<RunFile> files) {
        return files.stream().mapToLong(file -> file.summary().entries()).sum();
    }

    /** The stored bytes of the separated values that some files of runs refer to. */
    static long valueBytes(Collection<RunFile> files) {
        return files.stream()
                .mapToLong(file -> file.summary().values().totalBytes())
                .sum();
    }

    public static long sizeBytes(Collection<RunFile> files) {
        return files.stream().mapToLong(RunFile::sizeBytes).sum();
    }
}
