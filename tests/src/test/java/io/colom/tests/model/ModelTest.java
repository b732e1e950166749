package io.colom.tests.model;

import io.colom.tests.support.Seeds;
import io.colom.tests.support.StoreFixture;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The store agrees with a sorted map. {@code -Dcolom.operations} sets the length of each sequence. */
class ModelTest {
    private static final int OPERATIONS = Integer.getInteger("colom.operations", 500);

    static Stream<Arguments> cases() {
        List<Configuration> all = Configuration.all();
        return Seeds.all()
                .boxed()
                .flatMap(seed ->
                        IntStream.range(0, all.size()).mapToObj(index -> Arguments.of(seed, index, all.get(index))));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void randomOperationsAgreeWithATreeMap(long seed, int index, Configuration configuration) {
        StoreFixture store = new StoreFixture();
        Simulation simulation = new Simulation(store, configuration, new Random(seed * 1000 + index));
        try (store) {
            simulation.run(OPERATIONS);
        } catch (RuntimeException | AssertionError e) {
            throw Seeds.failure(seed, "-Dcolom.operations=" + OPERATIONS + "\n" + simulation.journal(), e);
        }
    }
}
