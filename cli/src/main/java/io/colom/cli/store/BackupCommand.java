package io.colom.cli.store;

import io.colom.Backup;
import io.colom.Backups;
import io.colom.Colom;
import io.colom.cli.command.Count;
import io.colom.cli.command.Folder;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.cli.command.Subcommand;
import io.colom.cli.folder.Staging;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "backup",
        description = "Create, list, verify, prune and restore incremental backups.",
        usageHelpWidth = 100,
        synopsisSubcommandLabel = "ACTION",
        subcommands = {
            BackupCommand.Create.class,
            BackupCommand.ListAll.class,
            BackupCommand.Verify.class,
            BackupCommand.Prune.class,
            BackupCommand.Restore.class
        })
public final class BackupCommand {
    private static final String FOLDER = "The folder of the backups.";

    @Command(name = "create", description = "Back up a store, also one that is in use.")
    static final class Create extends StoreCommand {
        @Parameters(index = "1", paramLabel = "BACKUPS", converter = Folder.class, description = FOLDER)
        Path folder;

        @Override
        public void run(Output out) throws IOException {
            root().cleanup.awaitCommand();
            try (Colom db = root().cleanup.open(() -> openToRead(dir))) {
                out.line("created " + Backups.in(folder).create(db));
            }
        }
    }

    /** An action whose first argument is the folder of the backups. */
    abstract static class Action extends Subcommand {
        @Parameters(index = "0", paramLabel = "BACKUPS", converter = Folder.class, description = FOLDER)
        Path folder;
    }

    @Command(name = "list", description = "List the backups, oldest first.")
    static final class ListAll extends Action {
        @Override
        public void run(Output out) {
            AlignedTable lines = new AlignedTable(List.of("id", "time", "bytes", "damage"), out::line);
            for (Backup backup : Backups.in(folder).list()) {
                String damage = backup.isDamaged() ? "damaged" : "-";
                lines.add(List.of(backup.id(), backup.time().toString(), backup.bytes(), damage));
            }
            lines.flush();
        }
    }

    @Command(name = "verify", description = "Read every byte of every backup and check it.")
    static final class Verify extends Action {
        @Override
        public void run(Output out) {
            Backups.in(folder).verify();
            out.line("ok");
        }
    }

    @Command(name = "prune", description = "Remove all but the newest backups.")
    static final class Prune extends Action {
        @Option(
                names = "--keep",
                paramLabel = "N",
                required = true,
                converter = Count.class,
                description = "How many to keep, not counting those known to be damaged.")
        int keep;

        @Override
        public void run(Output out) {
            Backups.in(folder).prune(keep).forEach(backup -> out.line("removed " + backup));
        }
    }

    @Command(name = "restore", description = "Make a store of a backup.")
    static final class Restore extends Action {
        @Parameters(
                index = "1",
                paramLabel = "TARGET",
                converter = Folder.class,
                description = "An absent or empty folder for the store.")
        Path target;

        @Option(
                names = "--id",
                paramLabel = "N",
                converter = Count.class,
                description = "Which backup, if not the newest.")
        @Nullable
        Integer id;

        @Override
        public void run(Output out) throws IOException {
            Backups backups = Backups.in(folder);
            try (Staging staging = stage(target, folder)) {
                Backup backup = id == null ? backups.restore(staging.folder()) : backups.restore(id, staging.folder());
                staging.publish();
                out.line("restored " + backup);
            }
        }
    }
}
