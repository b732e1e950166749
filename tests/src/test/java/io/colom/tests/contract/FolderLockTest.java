package io.colom.tests.contract;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.StoreLockedException;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.Folders;
import io.colom.testkit.HangGuard;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Another process holds a store and has copied its files, which costs that process its POSIX locks. */
@HangGuard
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Windows lets nobody copy a locked file")
class FolderLockTest {
    private Path folder;
    private Path copy;
    private Process holder;

    @BeforeEach
    void startHolder(@TempDir Path parent) throws IOException {
        folder = parent.resolve("store");
        copy = parent.resolve("copy");
        holder = ChildJvm.start(CopyingHolder.class, folder.toString(), copy.toString());
        assertThat(holder.inputReader().readLine()).isEqualTo("copied");
    }

    @AfterEach
    void killHolder() throws InterruptedException {
        holder.destroyForcibly().waitFor();
    }

    @Test
    void storeStaysLockedUntilItsHolderIsKilledAndTheCopyOpens() throws Exception {
        assertLocked();
        assertOpens(copy);
        assertLocked();

        killHolder();
        assertOpens(folder);
    }

    @Test
    void holderInAnotherContainerIsKnownByItsHeartbeat() throws Exception {
        setInLockFile(folder, "scope", "another container, or the boot before");
        setInLockFile(copy, "scope", "another container, or the boot before");
        assertOpens(copy);
        tell("copy the lock again");
        assertLocked();

        killHolder();
        assertOpens(folder);
    }

    @Test
    void processThatReusesTheHoldersIdHoldsNothing() throws Exception {
        killHolder();
        Path other = folder.resolveSibling("other");
        holder = ChildJvm.start(CopyingHolder.class, other.toString(), other + "-copy");
        assertThat(holder.inputReader().readLine()).isEqualTo("copied");

        setInLockFile(folder, "pid", Long.toString(holder.pid()));
        assertOpens(folder);
    }

    @Test
    void lockFileThatWasCopiedBackHoldsNothingThoughItsProcessLives() throws Exception {
        tell("close");
        Files.write(folder.resolve("LOCK"), Files.readAllBytes(copy.resolve("LOCK")));

        assertOpens(folder);
        assertThat(holder.isAlive()).isTrue();
    }

    private void assertLocked() {
        assertThatThrownBy(() -> Colom.open(folder)).isInstanceOf(StoreLockedException.class);
    }

    private static void assertOpens(Path store) {
        try (Colom db = Colom.open(store)) {
            assertThat(contents(db)).containsOnlyKeys("held");
        }
        assertThat(store.resolve("LOCK")).isEmptyFile();
    }

    private void tell(String command) throws IOException {
        holder.outputWriter().write(command + "\n");
        holder.outputWriter().flush();
        assertThat(holder.inputReader().readLine()).isEqualTo("done");
    }

    private static void setInLockFile(Path store, String field, String value) throws IOException {
        String owner = Files.readString(store.resolve("LOCK"));
        assertThat(owner).contains("\n" + field + " ");
        Files.writeString(store.resolve("LOCK"), owner.replaceFirst("\n" + field + " .*", "\n" + field + " " + value));
    }

    /** Opens a store, copies its files, and then follows the commands on its input. */
    static final class CopyingHolder {
        public static void main(String[] arguments) throws IOException {
            Path folder = Path.of(arguments[0]);
            Colom db = Colom.open(folder);
            db.put(bytes("held"), new byte[0]);
            Folders.copy(folder, Path.of(arguments[1]));
            System.out.println("copied");
            BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            for (String command = commands.readLine(); command != null; command = commands.readLine()) {
                if (command.equals("close")) {
                    db.close();
                } else {
                    Files.readAllBytes(folder.resolve("LOCK"));
                }
                System.out.println("done");
            }
        }
    }
}
