package io.colom.cli.store;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "scan", description = "Print entries in key order, one a line: key, tab, value.")
public final class ScanCommand extends RangeCommand {
    @Option(names = "--reverse", description = "Start at the greatest key.")
    boolean reverse;

    @Option(names = "--limit", paramLabel = "N", converter = Count.class, description = "Stop after N entries.")
    @Nullable
    Integer limit;

    @Override
    public void run(Output out) {
        KeyRange range = range();
        long remaining = limit == null ? Long.MAX_VALUE : limit;
        try (Colom db = openToRead(dir);
                Cursor cursor = existingKeyspace(db).cursor(range)) {
            while (remaining-- > 0 && (reverse ? cursor.previous() : cursor.next())) {
                out.line(keyNotation().format(cursor.key())
                        + '\t'
                        + valueNotation().format(cursor.value()));
            }
        }
    }
}
