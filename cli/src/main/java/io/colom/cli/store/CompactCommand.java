package io.colom.cli.store;

import io.colom.Colom;
import io.colom.KeyRange;
import io.colom.Options;
import io.colom.cli.command.ByteSize;
import io.colom.cli.command.Output;
import io.colom.table.RowRange;
import java.io.IOException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "compact", description = "Merge into the last level: everything, or a keyspace, range or table.")
public final class CompactCommand extends RangeCommand {
    @Option(names = "--table", paramLabel = "NAME", description = "Only this table.")
    @Nullable
    String table;

    @Option(
            names = "--rate",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "The most that merges may write in a second, such as 20m.")
    @Nullable
    Long bytesPerSecond;

    @Override
    public void run(Output out) throws IOException {
        refuseRangeWith(table);
        KeyRange range = range();
        Options options = fromArguments(this::options);
        try (Colom db = root().cleanup.open(() -> Colom.open(dir, options))) {
            if (table != null) {
                existingTable(db, table).compact(RowRange.all());
            } else if (Stream.of("--keyspace", "--prefix", "--from", "--to").anyMatch(this::isGiven)) {
                existingKeyspace(db).compact(range);
            } else {
                db.compact();
            }
        }
    }

    private Options options() {
        Options.Builder options = Options.builder().createIfMissing(false);
        return (bytesPerSecond == null ? options : options.mergeRate(bytesPerSecond)).build();
    }
}
