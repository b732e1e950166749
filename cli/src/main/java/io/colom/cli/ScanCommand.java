package io.colom.cli;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "scan", description = "Print entries in key order, one a line: key, tab, value.")
final class ScanCommand extends EntryCommand {
    @Option(names = "--prefix", paramLabel = "P", description = "Only keys that start with P.")
    @Nullable
    String prefix;

    @Option(names = "--from", paramLabel = "KEY", description = "Only keys from KEY on.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "KEY", description = "Only keys before KEY.")
    @Nullable
    String to;

    @Option(names = "--reverse", description = "Start at the greatest key.")
    boolean reverse;

    @Option(names = "--limit", paramLabel = "N", converter = Count.class, description = "Stop after N entries.")
    @Nullable
    Integer limit;

    @Override
    void run(Output out) {
        KeyRange range = fromArguments(this::range);
        long remaining = limit == null ? Long.MAX_VALUE : limit;
        try (Colom db = openExisting();
                Cursor cursor = existingKeyspace(db).cursor(range)) {
            while (remaining-- > 0 && (reverse ? cursor.previous() : cursor.next())) {
                out.line(keyNotation().format(cursor.key())
                        + '\t'
                        + valueNotation().format(cursor.value()));
            }
        }
    }

    private KeyRange range() {
        if (prefix != null) {
            if (from != null || to != null) {
                throw new IllegalArgumentException("--prefix cannot be combined with --from or --to");
            }
            return KeyRange.prefix(parseKey(prefix));
        }
        byte[] first = from == null ? new byte[0] : parseKey(from);
        return to == null ? KeyRange.from(first) : KeyRange.of(first, parseKey(to));
    }
}
