package io.colom.cli.store;

import io.colom.ChangeFeed;
import io.colom.Colom;
import io.colom.Commit;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Notation;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import java.time.Duration;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "changes", description = "Print the change feed as JSON Lines, a commit on each.")
public final class ChangesCommand extends StoreCommand {
    private static final Duration WAIT = Duration.ofSeconds(1);

    @Option(
            names = "--from",
            paramLabel = "POSITION",
            description = "Print the commits after this position, or after 'oldest' or 'latest' (default: oldest).")
    String from = "oldest";

    @Option(names = "--follow", description = "Go on with new commits as they come, until interrupted.")
    boolean follow;

    @Option(names = "--hex", description = "Print keys and values in hexadecimal.")
    boolean hex;

    @Override
    public void run(Output out) {
        Long position = from.equals("oldest") || from.equals("latest") ? null : fromArguments(this::parsePosition);
        try (Colom db = openToRead(dir)) {
            long oldest = db.stats()
                    .oldestPosition()
                    .orElseThrow(() -> new CommandException(
                            "the change feed of " + dir + " is off; its application turns it on with retainChanges"));
            long latest = db.position();
            try (ChangeFeed feed =
                    db.changes(Objects.requireNonNullElse(position, from.equals("oldest") ? oldest : latest))) {
                print(feed, follow ? Long.MAX_VALUE : latest, out);
            }
        }
    }

    private long parsePosition() {
        try {
            return Long.parseLong(from);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("--from takes a position, 'oldest' or 'latest', not '" + from + "'", e);
        }
    }

    private void print(ChangeFeed feed, long last, Output out) {
        CommitJson json = new CommitJson(hex ? Notation.HEX : Notation.TEXT);
        while (feed.position() < last && !Thread.currentThread().isInterrupted()) {
            Commit commit = feed.poll(Duration.ZERO);
            if (commit == null) {
                out.flush();
                commit = feed.poll(WAIT);
            }
            if (commit != null) {
                out.line(json.line(commit));
            }
        }
    }
}
