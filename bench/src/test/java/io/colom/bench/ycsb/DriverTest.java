package io.colom.bench.ycsb;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.bench.MapEngine;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DriverTest {
    private static final int RECORDS = 1000;
    private static final int OPERATIONS = 2000;

    private final MapEngine engine = new MapEngine();
    private final YcsbPlan plan = YcsbPlan.of(
            List.of(),
            Map.of(
                    "recordcount", Integer.toString(RECORDS),
                    "operationcount", Integer.toString(OPERATIONS),
                    "threadcount", "3",
                    "fieldcount", "2",
                    "dataintegrity", "true"));
    private final Driver driver = new Driver("map", engine, plan, _ -> {});

    @BeforeEach
    void load() throws Exception {
        assertThat(run("load").operations()).isEqualTo(RECORDS);
        assertThat(engine.entries).hasSize(RECORDS);
    }

    @Test
    void everyReadOfEveryWorkloadHits() throws Exception {
        for (String workload : List.of("a", "b", "c", "d", "e", "f")) {
            PhaseResult result = run(workload);
            assertThat(result.operations()).isEqualTo(OPERATIONS);
            assertThat(result.failed()).as(workload).isZero();
        }
    }

    @Test
    void aLaterWorkloadInsertsNewKeys() throws Exception {
        Phase inserts = YcsbPlan.of(
                        List.of(),
                        Map.of(
                                "operationcount", "100",
                                "insertproportion", "1",
                                "readproportion", "0",
                                "updateproportion", "0"))
                .phases()
                .getLast();
        driver.run(inserts);
        driver.run(inserts);

        assertThat(engine.entries).hasSize(RECORDS + 200);
    }

    @Test
    void aMissIsAFailure() throws Exception {
        engine.entries.clear();

        assertThat(run("a").failed()).isEqualTo(OPERATIONS);
        assertThat(run("e").failed()).isPositive();
    }

    @Test
    void aWrongValueIsAFailure() throws Exception {
        engine.corrupt();
        PhaseResult result = run("c");

        assertThat(new YcsbReport("", List.of(result), List.of()).failures())
                .containsExactly("2000 of 2000 operations failed on map in workload c");
    }

    private PhaseResult run(String name) throws Exception {
        return driver.run(plan.phases().stream()
                .filter(phase -> phase.name().equals(name))
                .findFirst()
                .orElseThrow());
    }
}
