package io.colom.run.fs;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.colom.codecs.bytes.Bytes;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.foreign.MemorySegment;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The machine's own disks.
 *
 * <p>An interrupt closes a {@code FileChannel} for every thread, so bytes move through {@code RandomAccessFile}, and
 * syncs through {@code AsynchronousFileChannel}, neither of which minds one.
 */
public final class LocalFileSystem implements FileSystem {
    static final String OS = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);

    /**
     * Copy-on-write file systems. Filling a file ahead reserves nothing on them, so a full disk would fault in a
     * mapping.
     */
    private static final Set<String> COPY_ON_WRITE = Set.of("apfs", "bcachefs", "btrfs", "refs", "zfs");

    private final boolean syncs;

    public LocalFileSystem() {
        this(true);
    }

    /** Without {@code syncs}, what is written survives the death of the process, but not power loss. */
    public LocalFileSystem(boolean syncs) {
        this.syncs = syncs;
    }

    private LogFile syncedIfWanted(LogFile file) {
        return syncs ? file : new UnsyncedFile(file);
    }

    @Override
    public WritableFile create(Path file) throws IOException {
        return syncedIfWanted(PlainFile.create(file));
    }

    @Override
    public Path createTemporaryFile() throws IOException {
        return Files.createTempFile("colom-", ".tmp");
    }

    @Override
    public WritableFile openToAppend(Path file) throws IOException {
        return syncedIfWanted(new PlainFile(file, WRITE));
    }

    @Override
    public LogFile createLog(Path file) throws IOException {
        return syncedIfWanted(
                mayCopyOnWrite(file.toAbsolutePath().resolveSibling("."))
                        ? PlainFile.create(file)
                        : new MappedLogFile(file));
    }

    private static boolean mayCopyOnWrite(Path folder) {
        try {
            return COPY_ON_WRITE.contains(Files.getFileStore(folder).type().toLowerCase(Locale.ROOT));
        } catch (IOException unknownMount) {
            return true;
        }
    }

    @Override
    public ReadableFile open(Path file) throws IOException {
        try {
            return new Reader(new RandomAccessFile(file.toFile(), "r"));
        } catch (FileNotFoundException e) {
            throw Files.notExists(file) ? new NoSuchFileException(file.toString()) : e;
        }
    }

    @Override
    public MappingRoom mappingRoom() {
        return Mappings.room();
    }

    @Override
    public Volume volumeOf(Path folder) {
        return LocalVolume.of(folder);
    }

    @Override
    public MappedFile map(Path file) throws IOException {
        if (Mappings.room() != MappingRoom.AMPLE && Files.size(file) <= CopiedFile.MAX_BYTES) {
            try (ReadableFile source = open(file)) {
                return CopiedFile.of(source);
            }
        }
        Mappings mappings = new Mappings();
        MemorySegment segment = mappings.mapForReading(file);
        return new Mapped(mappings, segment, Bytes.of(segment));
    }

    @Override
    public Path withoutLinks(Path path) throws IOException {
        Path parent = path.getParent();
        return parent == null || Files.exists(path)
                ? path.toRealPath()
                : withoutLinks(parent).resolve(path.getFileName()).normalize();
    }

    @Override
    public OptionalLong lastModifiedMillis(Path file) {
        try {
            return OptionalLong.of(Files.getLastModifiedTime(file).toMillis());
        } catch (IOException e) {
            return OptionalLong.empty();
        }
    }

    @Override
    public boolean exists(Path path) {
        return Files.exists(path);
    }

    @Override
    public List<String> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.map(entry -> String.valueOf(entry.getFileName())).toList();
        }
    }

    @Override
    public void createFolder(Path folder) throws IOException {
        try {
            Files.createDirectory(folder);
        } catch (FileAlreadyExistsException e) {
            if (!Files.isDirectory(folder)) {
                throw e;
            }
        }
    }

    @Override
    public void delete(Path file) throws IOException {
        Files.deleteIfExists(file);
    }

    @Override
    public void rename(Path source, Path target) throws IOException {
        Files.move(source, target, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void link(Path source, Path target) throws IOException {
        try {
            Files.createLink(target, source);
        } catch (FileAlreadyExistsException e) {
            throw e;
        } catch (FileSystemException | UnsupportedOperationException otherDiskOrNoLinks) {
            Files.copy(source, target);
            if (syncs) {
                force(target, WRITE, true);
            }
        }
    }

    @Override
    public void syncFolder(Path folder) throws IOException {
        // Windows cannot open a folder, and journals names by itself.
        if (syncs && !OS.startsWith("windows")) {
            force(folder, READ, true);
        }
    }

    @Override
    public void sync(Path file) throws IOException {
        // Only Windows asks for the right to write, which the reader of another user's store may lack.
        if (syncs) {
            force(file, OS.startsWith("windows") ? WRITE : READ, false);
        }
    }

    private static void force(Path path, OpenOption access, boolean withMetadata) throws IOException {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(path, access)) {
            channel.force(withMetadata);
        }
    }

    @Override
    public @Nullable Closeable tryLock(Path guardFile, Path lockFile) throws IOException {
        return FolderLock.tryAcquire(guardFile, lockFile);
    }

    private record Reader(RandomAccessFile file) implements ReadableFile {
        @Override
        public long sizeBytes() throws IOException {
            return file.length();
        }

        @Override
        public void read(long offset, byte[] target, int at, int length) throws IOException {
            file.seek(offset);
            for (int done = 0; done < length; done += PlainFile.MAX_CALL_BYTES) {
                file.readFully(target, at + done, Math.min(PlainFile.MAX_CALL_BYTES, length - done));
            }
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }

    private record Mapped(Mappings mappings, MemorySegment segment, Bytes bytes) implements MappedFile {
        @Override
        public long sizeBytes() {
            return segment.byteSize();
        }

        @Override
        public boolean isResident(long offset) {
            return !OS.startsWith("linux") || segment.asSlice(offset, 1).isLoaded();
        }

        @Override
        public void load(long offset, long length) {
            segment.asSlice(offset, length).load();
        }

        @Override
        public void close() {
            mappings.close();
        }
    }
}
