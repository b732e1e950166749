package io.colom.bench.ycsb;

import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.bench.Folders;
import io.colom.bench.ResidentMemory;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One engine's run through a plan. It ends early after a phase with failures, which would spoil the later ones. */
record YcsbTrial(Contender contender, YcsbPlan plan) implements Trial<YcsbTrial.Result> {
    record Result(List<PhaseResult> phases, Footprint footprint) {}

    @Override
    public Result run(Path dir) throws IOException, InterruptedException {
        List<PhaseResult> results = new ArrayList<>();
        ResidentMemory resident;
        String levels;
        try (Engine engine = contender.open(dir)) {
            Driver driver = new Driver(contender.engine(), engine, plan, System.err::println);
            for (Phase phase : plan.phases()) {
                PhaseResult result = driver.run(phase);
                results.add(result);
                System.err.println(phase.name() + ": " + Units.whole((double) result.operations()) + " operations in "
                        + Units.tenths(result.seconds()) + " s");
                if (result.failed() > 0) {
                    break;
                }
            }
            resident = ResidentMemory.measure();
            levels = engine.describeLevels();
        }
        return new Result(results, new Footprint(contender.engine(), Folders.sizeBytes(dir), resident, levels));
    }
}
