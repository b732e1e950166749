package io.colom.run.fs;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The holder of a {@link FolderLock}, as it names itself in the lock file until it lets go.
 *
 * @param inode the lock file's inode, which tells the file from a copy of it
 * @param process a random name that no other process has had
 * @param pid the process's number under {@code /proc}
 * @param pidScope the boot, the namespace of process ids and the user within which {@code pid} can be looked up
 */
record LockOwner(String inode, String process, String pid, String pidScope) {
    private static final Pattern TEXT = Pattern.compile("inode (.+)\nprocess (.+)\npid ([0-9]+)\nscope (.+)\n");
    private static final Path PROC = Path.of("/proc");
    private static final String THIS_PROCESS = new UUID(
                    ThreadLocalRandom.current().nextLong(),
                    ThreadLocalRandom.current().nextLong())
            .toString();

    /** Whether an owner holds a lock file now. */
    enum Hold {
        HELD,
        RELEASED,
        UNKNOWN
    }

    /**
     * Whether a process can lose its lock on this file, as under POSIX. Windows ties a lock to the handle that took it,
     * and so needs no owner.
     */
    static boolean locksCanBeLost(Path lockFile) {
        return lockFile.getFileSystem().supportedFileAttributeViews().contains("unix");
    }

    static LockOwner thisProcess(Path lockFile) throws IOException {
        String inode = Files.getAttribute(lockFile, "unix:ino").toString();
        try {
            String scope = String.join(
                    " ",
                    Files.readString(PROC.resolve("sys/kernel/random/boot_id")).strip(),
                    Files.readSymbolicLink(PROC.resolve("self/ns/pid")).toString(),
                    Files.getAttribute(PROC.resolve("self"), "unix:uid").toString());
            String pid = Files.readSymbolicLink(PROC.resolve("self")).toString();
            return new LockOwner(inode, THIS_PROCESS, pid, scope);
        } catch (IOException notLinux) {
            return new LockOwner(inode, THIS_PROCESS, "0", THIS_PROCESS); // No other process shares this scope.
        }
    }

    /** Parses a lock file's text. Returns null for an empty file, or for one that a crash has torn. */
    static @Nullable LockOwner parse(String text) {
        Matcher fields = TEXT.matcher(text);
        return fields.matches()
                ? new LockOwner(fields.group(1), fields.group(2), fields.group(3), fields.group(4))
                : null;
    }

    String text() {
        return "inode " + inode + "\nprocess " + process + "\npid " + pid + "\nscope " + pidScope + "\n";
    }

    /**
     * Finds out whether this owner still holds the lock file. That goes by whether its process has the file open, and
     * not just whether it lives, so that neither a reused process id nor a restored lock file passes for a holder. The
     * caller has ruled out a holder in its own process.
     */
    Hold holdOn(Path lockFile) throws IOException {
        LockOwner caller = thisProcess(lockFile);
        if (!inode.equals(caller.inode) || process.equals(caller.process)) {
            return Hold.RELEASED;
        } else if (!pidScope.equals(caller.pidScope)) {
            return Hold.UNKNOWN;
        } else if (pid.equals(caller.pid)) {
            return Hold.RELEASED;
        }
        try (DirectoryStream<Path> descriptors =
                Files.newDirectoryStream(PROC.resolve(pid, "fd"), descriptor -> leadsTo(descriptor, lockFile))) {
            return descriptors.iterator().hasNext() ? Hold.HELD : Hold.RELEASED;
        } catch (NoSuchFileException processHasEnded) {
            return Hold.RELEASED;
        } catch (IOException | DirectoryIteratorException notPermitted) {
            return Hold.UNKNOWN;
        }
    }

    private static boolean leadsTo(Path descriptor, Path file) throws IOException {
        try {
            return Files.isSameFile(descriptor, file);
        } catch (NoSuchFileException closedMeanwhile) {
            return false;
        }
    }
}
