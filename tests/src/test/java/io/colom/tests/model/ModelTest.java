package io.colom.tests.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Durability;
import io.colom.Filter;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.Tally;
import io.colom.testkit.store.StoreFixture;
import io.colom.tests.model.Simulation.Step;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One history gives the model's answers under any options. {@code -Dcolom.operations} sets its length. */
@HangGuard
class ModelTest {
    static final int OPERATIONS = Integer.getInteger("colom.operations", 6000);
    static final int TABLE_OPERATIONS = 600;
    private static final int TABLE_HISTORIES = 12;

    /** Each policy meets another boundary, and over eight seeds all of them. */
    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void everyOperationAgreesWithTheModel(long seed) {
        Random random = new Random(seed);

        for (int half = 0; half < 2; half++) {
            List<Step> history = History.ofAll(random, OPERATIONS);
            for (int policy = 0; policy < Configuration.POLICIES.size(); policy++) {
                int boundary = Math.floorMod(seed + 4 * half + policy, 8);
                Configuration options = Configuration.random(random, Configuration.POLICIES.get(policy), boundary);
                check(seed, history, options);
            }
        }
    }

    @Test
    void historyFillsSeveralLevelsAndSwaysAnAdaptiveStore() {
        Simulation simulation = new Simulation(new Configuration(
                FormatPolicy.adaptive(),
                2,
                Filter.NONE,
                true,
                Integer.MAX_VALUE,
                StoreFixture.TINY_MEMTABLE_BYTES,
                Durability.PROCESS,
                1,
                0));
        simulation.run(History.ofAll(new Random(1), 6000));

        assertThat(simulation.filledLevels()).isTrue();
        assertThat(simulation.adapted()).isTrue();
    }

    /** Short histories, so as to meet many schemas. */
    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void tablesAndQueriesAgreeWithTheModel(long seed) {
        Random random = new Random(seed);
        for (int i = 0; i < TABLE_HISTORIES; i++) {
            List<Step> history = History.mostlyOfTables(random, TABLE_OPERATIONS);
            check(seed, history, Configuration.random(random, FormatPolicy.columnarFrom(i % 8), random.nextInt(8)));
            check(seed, history, Configuration.random(random, FormatPolicy.all(Format.VEST), random.nextInt(8)));
        }
    }

    static void check(long seed, List<Step> history, Configuration configuration) {
        Simulation simulation = new Simulation(configuration);
        try {
            simulation.run(history);
        } catch (RuntimeException | AssertionError e) {
            throw Seeds.failure(seed, configuration + "\n" + Shrinker.explain(history, configuration), e);
        }
        Tally.MODEL_OPERATIONS.add(simulation.journal.size());
    }
}
