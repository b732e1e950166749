package io.colom.cli.store;

import io.colom.Colom;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.cli.command.TimeSpan;
import io.colom.table.Table;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "list", description = "List the keyspaces and tables, with their time to live or retention.")
public final class ListCommand extends StoreCommand {
    @Override
    public void run(Output out) {
        AlignedTable lines = new AlignedTable(List.of("name", "kind", "expires"), out::line);
        try (Colom db = openToRead(dir)) {
            for (String name : db.keyspaces()) {
                Duration life = db.keyspace(name).timeToLive();
                lines.add(List.of(name, "keyspace", life == null ? "-" : TimeSpan.format(life) + " after a write"));
            }
            for (String name : db.tables()) {
                Table table = db.table(name);
                Duration life = table.retention();
                lines.add(List.of(
                        name,
                        "table",
                        life == null ? "-" : TimeSpan.format(life) + " after " + table.retentionColumn()));
            }
        }
        lines.flush();
    }
}
