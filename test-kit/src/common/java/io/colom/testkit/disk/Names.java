package io.colom.testkit.disk;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The entries of all folders, and which of them are durable. Guarded by its file system's lock. */
final class Names {
    static final MemoryFile FOLDER = new MemoryFile(new byte[0]);

    private final Map<Path, MemoryFile> current = new TreeMap<>();
    private final Map<Path, MemoryFile> durable = new TreeMap<>();
    private final List<Change> unsynced = new ArrayList<>();

    /** Removes one name and adds another, atomically and within one folder. Either may be null. */
    private record Change(Path removed, Path added, MemoryFile file) {
        Path folder() {
            return (added == null ? removed : added).getParent();
        }

        void applyTo(Map<Path, MemoryFile> names) {
            if (removed != null) {
                names.remove(removed);
            }
            if (added != null) {
                names.put(added, file);
            }
        }
    }

    /** Null if there is nothing of this name. */
    MemoryFile find(Path path) {
        return path.getParent() == null ? FOLDER : current.get(path);
    }

    /** The size of all files together. */
    long sizeBytes() {
        return current.values().stream().distinct().mapToLong(MemoryFile::size).sum();
    }

    List<String> list(Path folder) {
        return current.keySet().stream()
                .filter(path -> path.getParent().equals(folder))
                .map(path -> path.getFileName().toString())
                .toList();
    }

    void change(Path removed, Path added, MemoryFile file) {
        Change change = new Change(removed, added, file);
        change.applyTo(current);
        unsynced.add(change);
    }

    void sync(Path folder) {
        Predicate<Change> inFolder = change -> change.folder().equals(folder);
        unsynced.stream().filter(inFolder).forEach(change -> change.applyTo(durable));
        unsynced.removeIf(inFolder);
    }

    Names copy() {
        UnaryOperator<MemoryFile> copier = onceEach(MemoryFile::copy);
        Names copy = new Names();
        current.forEach((path, file) -> copy.current.put(path, copier.apply(file)));
        durable.forEach((path, file) -> copy.durable.put(path, copier.apply(file)));
        unsynced.forEach(
                change -> copy.unsynced.add(new Change(change.removed, change.added, copier.apply(change.file))));
        return copy;
    }

    Names afterPowerLoss(Random random, double keptNames, double keptBytes) {
        Map<Path, MemoryFile> kept = new TreeMap<>(durable);
        unsynced.stream().filter(_ -> random.nextDouble() < keptNames).forEach(change -> change.applyTo(kept));
        UnaryOperator<MemoryFile> damager = onceEach(file -> file.afterPowerLoss(random, keptBytes));
        Names left = new Names();
        kept.forEach((path, file) -> {
            // A folder sorts before what it holds, which is lost with it.
            if (left.find(path.getParent()) != null) {
                left.current.put(path, damager.apply(file));
            }
        });
        left.durable.putAll(left.current);
        return left;
    }

    /** Two links to one file must stay links to one file. */
    private static UnaryOperator<MemoryFile> onceEach(UnaryOperator<MemoryFile> copier) {
        Map<MemoryFile, MemoryFile> copies = new HashMap<>();
        return file -> file == null || file == FOLDER ? file : copies.computeIfAbsent(file, copier);
    }
}
