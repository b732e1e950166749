package io.colom.flink;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Knows which run files a new checkpoint may refer to instead of uploading them. Thread-safe.
 *
 * <p>Those are the files of the last checkpoint that is known to have completed, less any that a later one uploads
 * again. That later one may have completed without word of it having arrived, and then the older copy is being deleted.
 */
final class UploadedFiles {
    private final NavigableMap<Long, Pending> pending = new TreeMap<>();
    private Map<String, RemoteFile> confirmed;

    private static final class Pending {
        final Set<String> uploads;

        @Nullable
        List<RemoteFile> files;

        Pending(Set<String> uploads) {
            this.uploads = uploads;
        }
    }

    /** Starts from the shared files of a restored checkpoint, or from none. */
    UploadedFiles(List<RemoteFile> restored) {
        confirmed = byName(restored);
    }

    private static Map<String, RemoteFile> byName(List<RemoteFile> files) {
        return files.stream().collect(Collectors.toMap(each -> each.file().name(), each -> each));
    }

    /** Begins a checkpoint of some files, and gives by name those that it refers to. It must upload all others. */
    synchronized Map<String, RemoteFile> begin(long checkpointId, List<String> names, Predicate<RemoteFile> mayReuse) {
        Map<String, RemoteFile> reused = new HashMap<>();
        Set<String> uploads = new HashSet<>();
        for (String name : names) {
            RemoteFile known = confirmed.get(name);
            if (known != null
                    && pending.values().stream().noneMatch(other -> other.uploads.contains(name))
                    && mayReuse.test(known.reused())) {
                reused.put(name, known.reused());
            } else {
                uploads.add(name);
            }
        }
        pending.put(checkpointId, new Pending(uploads));
        return reused;
    }

    /** Notes all the shared files of a checkpoint, once they are in storage. */
    synchronized void finish(long checkpointId, List<RemoteFile> files) {
        Pending checkpoint = pending.get(checkpointId);
        if (checkpoint != null) {
            checkpoint.files = files;
        }
    }

    /** Notes that the job manager has completed a checkpoint. A savepoint, or word that comes late, changes nothing. */
    synchronized void confirm(long checkpointId) {
        Pending checkpoint = pending.get(checkpointId);
        if (checkpoint != null && checkpoint.files != null) {
            confirmed = byName(checkpoint.files);
            pending.headMap(checkpointId, true).clear();
        }
    }

    synchronized void abandon(long checkpointId) {
        pending.remove(checkpointId);
    }
}
