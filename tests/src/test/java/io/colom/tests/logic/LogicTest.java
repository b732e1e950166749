package io.colom.tests.logic;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.Seeds;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import net.hydromatic.sqllogictest.Main;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** SQLite's logic tests: a seeded sample of the queries, or with {@code -Dcolom.logic.files} all, of more files. */
class LogicTest {
    /** How many files to draw from beyond the five of select. */
    private static final Integer OTHER_FILES = Integer.getInteger("colom.logic.files");

    private static final int SAMPLED_ONE_IN = 30;

    @TempDir
    Path dir;

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void theSelectFilesRunAndGiveNoWrongAnswer(long seed) throws Exception {
        Random random = new Random(seed);
        int answered = 0;
        int unanswered = 0;
        for (int number = 1; number <= 5; number++) {
            LogicFile run = run("test/select" + number + ".test", seed, random);
            assertThat(run.answered()).isGreaterThan(10);
            answered += run.answered();
            unanswered += run.refused.size() + run.refusedByBoth;
        }
        assertThat(unanswered).as("the queries refused, beside %d", answered).isLessThanOrEqualTo(answered / 99);
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void theOtherFilesGiveNoWrongAnswer(long seed) throws Exception {
        Random random = new Random(seed);
        List<String> names = new ArrayList<>(new TreeSet<>(Main.getTestList()));
        names.removeIf(name -> name.startsWith("test/select"));
        Collections.shuffle(names, random);
        int answered = 0;
        for (int i = 0; i < (OTHER_FILES == null ? 1 : OTHER_FILES) || answered == 0; i++) {
            answered += run(names.get(i % names.size()), seed, random).answered();
        }
    }

    private LogicFile run(String name, long seed, Random random) throws Exception {
        LogicFile run = LogicFile.run(
                name,
                Files.createTempDirectory(dir, "store"),
                () -> OTHER_FILES != null || random.nextInt(SAMPLED_ONE_IN) == 0);
        if (OTHER_FILES != null) {
            System.out.println(name + ": " + run);
            run.refused.stream().limit(2).forEach(refusal -> System.out.println("  refused: " + refusal));
        }
        assertThat(run.wrong)
                .as("wrong answers in %s, with seed %d", name, seed)
                .isEmpty();
        return run;
    }
}
