package io.colom.cli.store;

import io.colom.Colom;
import io.colom.RepairReport;
import io.colom.cli.command.Folder;
import io.colom.cli.command.Output;
import io.colom.cli.command.Subcommand;
import io.colom.cli.folder.Staging;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "repair", description = "Salvage a damaged store into a new one, and say what was lost.")
public final class RepairCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "SOURCE",
            converter = Folder.class,
            description = "The damaged store, which is only read.")
    Path source;

    @Parameters(
            index = "1",
            paramLabel = "TARGET",
            converter = Folder.class,
            description = "An absent or empty folder for the new store.")
    Path target;

    @Override
    public void run(Output out) throws IOException {
        RepairReport report;
        try (Staging staging = stage(target, source)) {
            report = Colom.repair(source, staging.folder());
            staging.publish();
        }
        report.damage().forEach(this::note);
        report.losses().forEach(loss -> out.line(loss.toString()));
        if (report.manifestWasDamaged()) {
            out.line("the manifest was damaged: keyspaces, tables, indexes, views and changes of schema"
                    + " may be missing too");
        }
        out.line("salvaged " + report.entries() + " entries" + (report.losses().isEmpty() ? "; nothing was lost" : ""));
    }
}
