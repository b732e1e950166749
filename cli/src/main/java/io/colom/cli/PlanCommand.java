package io.colom.cli;

import io.colom.bench.simulation.Plan;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(name = "plan", description = "Show which format each level should have for a workload, and why.")
final class PlanCommand extends ModelCommand {
    @Override
    void run(Output out) throws IOException {
        Plan.lines(scenario()).forEach(out::line);
    }
}
