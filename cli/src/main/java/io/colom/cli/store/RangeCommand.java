package io.colom.cli.store;

import io.colom.KeyRange;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A subcommand that works on a range of one keyspace. */
abstract class RangeCommand extends EntryCommand {
    @Option(names = "--prefix", paramLabel = "P", description = "Only keys that start with P.")
    @Nullable
    String prefix;

    @Option(names = "--from", paramLabel = "KEY", description = "Only keys from KEY on.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "KEY", description = "Only keys before KEY.")
    @Nullable
    String to;

    final KeyRange range() {
        return fromArguments(this::parseRange);
    }

    /** A table is taken whole, so none of the options for keys goes with it. */
    final void refuseRangeWith(@Nullable String table) {
        refuse(table != null, "--table", "--keyspace", "--prefix", "--from", "--to", "--hex", "--hex-keys");
    }

    private KeyRange parseRange() {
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
