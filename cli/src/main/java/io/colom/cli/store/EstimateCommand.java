package io.colom.cli.store;

import io.colom.Colom;
import io.colom.Estimate;
import io.colom.KeyRange;
import io.colom.cli.command.Output;
import io.colom.table.RowRange;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "estimate", description = "Print about how many entries and bytes a range or a table has.")
public final class EstimateCommand extends RangeCommand {
    @Option(names = "--table", paramLabel = "NAME", description = "A table, in place of a keyspace.")
    @Nullable
    String table;

    @Override
    public void run(Output out) {
        refuseRangeWith(table);
        KeyRange range = range();
        try (Colom db = openToRead(dir)) {
            Estimate estimate = table == null
                    ? existingKeyspace(db).estimate(range)
                    : existingTable(db, table).estimate(RowRange.all());
            out.line("about " + estimate.entries() + " entries in " + estimate.bytes() + " bytes");
        }
    }
}
