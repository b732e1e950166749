package io.colom.tests.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.FormatPolicy;
import io.colom.KeyRange;
import io.colom.tests.model.Simulation.Step;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShrinkerTest {
    @Test
    void keepsJustWhatTheFailureNeeds() {
        List<Integer> numbers = IntStream.range(0, 1000).boxed().toList();
        List<Integer> culprits = List.of(0, 17, 18, 640, 999);

        assertThat(Shrinker.shrink(numbers, some -> some.containsAll(culprits))).isEqualTo(culprits);
    }

    @Test
    void lostWritesComeDownToAFewPlainCalls() {
        Random random = new Random(1);
        List<Step> history = History.ofAll(random, 1000);
        history.add(400, store -> store.call("loseEverything", db -> db.deleteRange(KeyRange.all())));

        String explanation = Shrinker.explain(history, Configuration.random(random, FormatPolicy.adaptive(), 2));

        assertThat(explanation.lines())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("open("),
                        line -> assertThat(line).startsWith("default.put(x726f77"),
                        line -> assertThat(line).isEqualTo("loseEverything()"),
                        line -> assertThat(line).startsWith("read everything"),
                        line -> assertThat(line).contains("the cursor's key is none, not x726f77"));
    }
}
