package io.colom.testkit.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.colom.codecs.bytes.Bytes;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.LogFile;
import io.colom.run.fs.MappedFile;
import io.colom.run.fs.ReadableFile;
import io.colom.run.fs.Volume;
import io.colom.run.fs.WritableFile;
import java.io.Closeable;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;

/** A disk in memory that can crash, fail any call, and tell what was left open. Thread-safe. */
public final class MemoryFileSystem implements FileSystem {
    private static final double[] KEPT_SHARES = {0, 0.5, 0.9, 1};

    private final Names names;
    private final Set<Handle> handles = new HashSet<>();
    private final Set<Path> locked = new HashSet<>();
    private volatile Observer observer = _ -> {};
    private volatile boolean windows;
    private volatile long capacityBytes = Long.MAX_VALUE / 2;
    private final Volume volume = () -> Math.max(0, capacityBytes - usedBytes());

    /** Sees each call before it takes effect, holding no lock. It may wait, or throw to fail the call. */
    public interface Observer {
        void before(Call call) throws IOException;
    }

    public MemoryFileSystem() {
        this(new Names());
    }

    private MemoryFileSystem(Names names) {
        this.names = names;
    }

    /** A folder just below the root. */
    public static Path folder(String name) {
        return Path.of("").toAbsolutePath().getRoot().resolve(name);
    }

    public void observe(Observer replacement) {
        observer = replacement;
    }

    /** Fails the calls that match, as a full disk would. A failed append writes half of its bytes. */
    public void failWhen(Predicate<Call> doomed) {
        observe(call -> {
            if (doomed.test(call)) {
                throw new IOException("No space left on device");
            }
        });
    }

    /** From now on, an append fails if the files would then hold more than this. */
    public void limitTo(long bytes) {
        capacityBytes = bytes;
    }

    public synchronized long usedBytes() {
        return names.sizeBytes();
    }

    @Override
    public Volume volumeOf(Path folder) {
        return volume;
    }

    public void stopObserving() {
        observe(_ -> {});
    }

    /** From now on, a file that is open or mapped cannot be deleted, renamed or replaced. */
    public void followWindowsRules() {
        windows = true;
    }

    /** The disk as the death of the process would leave it: all is there, and what was not synced still is not. */
    public synchronized MemoryFileSystem afterKill() {
        return new MemoryFileSystem(names.copy());
    }

    /** The disk with what was synced, and a random share of the other sectors and folder entries. */
    public synchronized MemoryFileSystem afterPowerLoss(Random random) {
        double keptNames = KEPT_SHARES[random.nextInt(KEPT_SHARES.length)];
        double keptBytes = KEPT_SHARES[random.nextInt(KEPT_SHARES.length)];
        return new MemoryFileSystem(names.afterPowerLoss(random, keptNames, keptBytes));
    }

    /** The disk with only what was synced. */
    public synchronized MemoryFileSystem afterWorstPowerLoss() {
        return new MemoryFileSystem(names.afterPowerLoss(new Random(0), 0, 0));
    }

    /** The files, mappings and locks that are open. */
    public synchronized List<String> openHandles() {
        return handles.stream().map(handle -> handle.opening.toString()).toList();
    }

    /** A folder's files by name, with a character for each byte. No observer sees this. */
    public synchronized NavigableMap<String, String> dump(Path folder) {
        NavigableMap<String, String> files = new TreeMap<>();
        for (String name : names.list(folder)) {
            files.put(name, new String(names.find(folder.resolve(name)).image().data(), ISO_8859_1));
        }
        return files;
    }

    /** Sets a file's bytes behind the back of whoever has it open. Mappings keep the old ones. */
    public synchronized void overwrite(Path path, byte[] content) throws IOException {
        MemoryFile file = emptied(path);
        file.write(0, content, 0, content.length);
        file.markSynced(file.image());
    }

    @Override
    public WritableFile create(Path file) throws IOException {
        return createLog(file);
    }

    @Override
    public LogFile createLog(Path file) throws IOException {
        return perform(Operation.CREATE, file, call -> new OpenFile(call, emptied(file)));
    }

    @Override
    public Path createTemporaryFile() throws IOException {
        Path file = folder(UUID.randomUUID() + ".tmp");
        run(Operation.CREATE, file, () -> emptied(file));
        return file;
    }

    @Override
    public WritableFile openToAppend(Path file) throws IOException {
        return perform(Operation.OPEN, file, call -> new OpenFile(call, existing(file)));
    }

    @Override
    public ReadableFile open(Path file) throws IOException {
        return perform(Operation.OPEN, file, call -> new OpenFile(call, existing(file)));
    }

    @Override
    public MappedFile map(Path file) throws IOException {
        return perform(
                Operation.MAP,
                file,
                call -> new Mapping(call, existing(file).image().data()));
    }

    @Override
    public synchronized boolean exists(Path path) {
        return names.find(path) != null;
    }

    @Override
    public List<String> list(Path folder) throws IOException {
        return perform(Operation.LIST, folder, _ -> names.list(checkFolder(folder)));
    }

    @Override
    public void createFolder(Path folder) throws IOException {
        run(Operation.CREATE_FOLDER, folder, () -> {
            if (names.find(folder) != Names.FOLDER) {
                addName(folder, Names.FOLDER);
            }
        });
    }

    @Override
    public void delete(Path file) throws IOException {
        run(Operation.DELETE, file, () -> names.change(checkNotInUse(file), null, null));
    }

    @Override
    public void rename(Path source, Path target) throws IOException {
        run(
                Operation.RENAME,
                target,
                () -> names.change(checkNotInUse(source), checkNotInUse(target), existing(source)));
    }

    @Override
    public void link(Path source, Path target) throws IOException {
        run(Operation.LINK, target, () -> addName(target, existing(source)));
    }

    @Override
    public void syncFolder(Path folder) throws IOException {
        run(Operation.SYNC_FOLDER, folder, () -> names.sync(checkFolder(folder)));
    }

    @Override
    public Closeable tryLock(Path guardFile, Path lockFile) throws IOException {
        return perform(Operation.LOCK, lockFile, call -> {
            emptied(guardFile);
            emptied(lockFile);
            return locked.add(lockFile) ? new Handle(call)::unlock : null;
        });
    }

    private interface Step {
        void run() throws IOException;
    }

    private interface Query<T> {
        T answer(Call call) throws IOException;
    }

    private <T> T perform(Operation operation, Path path, Query<T> query) throws IOException {
        Call call = new Call(operation, path);
        observer.before(call);
        synchronized (this) {
            return query.answer(call);
        }
    }

    private void run(Operation operation, Path path, Step step) throws IOException {
        perform(operation, path, _ -> {
            step.run();
            return null;
        });
    }

    private MemoryFile existing(Path path) throws NoSuchFileException {
        if (!exists(path)) {
            throw new NoSuchFileException(path.toString());
        }
        return names.find(path);
    }

    private MemoryFile emptied(Path path) throws IOException {
        if (!exists(path)) {
            addName(path, new MemoryFile(new byte[0]));
        }
        names.find(path).truncate();
        return names.find(path);
    }

    private void addName(Path path, MemoryFile file) throws IOException {
        checkFolder(path.getParent());
        if (exists(path)) {
            throw new FileAlreadyExistsException(path.toString());
        }
        names.change(null, path, file);
    }

    private Path checkFolder(Path path) throws IOException {
        if (existing(path) != Names.FOLDER) {
            throw new NotDirectoryException(path.toString());
        }
        return path;
    }

    private Path checkNotInUse(Path path) throws AccessDeniedException {
        if (windows && handles.stream().anyMatch(handle -> handle.opening.path().equals(path))) {
            throw new AccessDeniedException(path.toString(), null, "it is in use");
        }
        return path;
    }

    private class Handle {
        final Call opening;

        Handle(Call opening) {
            this.opening = opening;
            handles.add(this);
        }

        boolean release() {
            synchronized (MemoryFileSystem.this) {
                return handles.remove(this);
            }
        }

        void unlock() {
            synchronized (MemoryFileSystem.this) {
                if (release()) {
                    locked.remove(opening.path());
                }
            }
        }
    }

    private final class OpenFile extends Handle implements LogFile, ReadableFile {
        private final MemoryFile file;
        private int position;

        OpenFile(Call opening, MemoryFile file) {
            super(opening);
            this.file = file;
            position = file.size();
        }

        @Override
        public long sizeBytes() throws IOException {
            return perform(Operation.SIZE, openPath(), _ -> file.size());
        }

        @Override
        public void read(long offset, byte[] target, int at, int length) throws IOException {
            run(Operation.READ, openPath(), () -> file.read(offset, target, at, length));
        }

        @Override
        public void append(byte[] source, int from, int length) throws IOException {
            Path path = openPath();
            int half = length / 2;
            if (capacityBytes < Long.MAX_VALUE / 2 && position + length - file.size() > volume.usableBytes()) {
                throw new IOException("No space left on device");
            }
            // The observer comes in the middle, so that its crashes and failures tear the write.
            write(source, from, half);
            run(Operation.APPEND, path, () -> write(source, from + half, length - half));
        }

        private void write(byte[] source, int from, int length) {
            synchronized (MemoryFileSystem.this) {
                file.write(position, source, from, length);
                position += length;
            }
        }

        @Override
        public void sync() throws IOException {
            // What is appended while the observer holds this call up is not covered.
            MemoryFile.Image atCall;
            synchronized (MemoryFileSystem.this) {
                atCall = file.image();
            }
            run(Operation.SYNC, openPath(), () -> file.markSynced(atCall));
        }

        @Override
        public void rewind() throws IOException {
            run(Operation.REWIND, openPath(), () -> position = 0);
        }

        @Override
        public void truncate() throws IOException {
            run(Operation.TRUNCATE, openPath(), () -> {
                file.truncate();
                position = 0;
            });
        }

        @Override
        public void close() throws IOException {
            if (release()) {
                observer.before(new Call(Operation.CLOSE, opening.path()));
            }
        }

        private Path openPath() throws IOException {
            synchronized (MemoryFileSystem.this) {
                if (!handles.contains(this)) {
                    throw new IOException(opening.path() + " is closed");
                }
                return opening.path();
            }
        }
    }

    private final class Mapping extends Handle implements MappedFile {
        private final Arena arena = Arena.ofShared();
        private final MemorySegment segment;

        Mapping(Call opening, byte[] content) {
            super(opening);
            segment = arena.allocateFrom(ValueLayout.JAVA_BYTE, content).asReadOnly();
        }

        @Override
        public Bytes bytes() {
            return Bytes.of(segment);
        }

        @Override
        public long sizeBytes() {
            return segment.byteSize();
        }

        @Override
        public void close() {
            arena.close();
            release();
        }
    }
}
