package io.colom.tests.stress;

import io.colom.codecs.kernel.Kernels;
import io.colom.testkit.Seeds;
import io.colom.testkit.Tally;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ModifierSupport;
import org.junit.platform.commons.support.ReflectionSupport;
import org.junit.platform.engine.discovery.ClassNameFilter;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs test classes under one seed after another, in this JVM, and ends it at the first failure. */
public final class Rounds {
    static final String TOTAL = "total";

    private Rounds() {}

    /** Takes a number of minutes, "long" for half of the long run, or a test's name; and then the first seed. */
    public static void main(String[] arguments) {
        long seed = Long.parseLong(arguments[1]);
        if (arguments[0].equals("long")) {
            reach(Tally.CRASHES, 5000, "(Table|Statement)?CrashTest", seed);
            reach(Tally.KILLS, 100, "KillTest", seed);
            reach(Tally.MODEL_OPERATIONS, 5_000_000, "ModelTest", seed);
        } else if (arguments[0].matches("\\d+")) {
            runAll(Duration.ofMinutes(Long.parseLong(arguments[0])), seed);
        } else {
            run(arguments[0], seed);
            System.out.println(arguments[0] + " passed with seed " + seed);
            System.exit(0);
        }
        for (Tally tally : Tally.values()) {
            System.out.println(TOTAL + " " + tally + " " + tally.count());
        }
        System.exit(0);
    }

    private static void reach(Tally tally, long goal, String tests, long firstSeed) {
        for (long seed = firstSeed; tally.count() < goal; seed++) {
            run(tests, seed);
            report(seed, String.format(Locale.ROOT, "%s, %,d of %,d", tests, tally.count(), goal));
        }
    }

    /** The test class under way when the time is up is run to its end. */
    private static void runAll(Duration time, long firstSeed) {
        long deadline = System.nanoTime() + time.toNanos();
        List<Class<?>> seeded =
                ReflectionSupport.findAllClassesInPackage("io.colom", Rounds::isSeeded, name -> name.endsWith("Test"));
        for (int turn = 0; System.nanoTime() - deadline < 0; turn++) {
            Class<?> test = seeded.get(turn % seeded.size());
            long seed = firstSeed + turn / seeded.size();
            run(test.getSimpleName(), seed);
            report(seed, test.getSimpleName());
        }
    }

    private static boolean isSeeded(Class<?> test) {
        // Its cases are made from the seeds, and not of them.
        if (test.getSimpleName().equals("RandomTablesTest")) {
            return true;
        }
        return AnnotationSupport.findAnnotatedMethods(test, MethodSource.class, HierarchyTraversalMode.TOP_DOWN)
                        .stream()
                        .anyMatch(method -> List.of(
                                        method.getAnnotation(MethodSource.class).value())
                                .contains(Seeds.ALL))
                && !ModifierSupport.isAbstract(test);
    }

    private static void report(long seed, String passed) {
        System.out.println("seed " + seed + ", kernels " + Kernels.ACTIVE.description() + ": " + passed);
    }

    /** Runs the classes whose simple names match. */
    private static void run(String tests, long seed) {
        System.setProperty("colom.seed", Long.toString(seed));
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectPackage("io.colom"))
                                .filters(
                                        EngineFilter.includeEngines("junit-jupiter"),
                                        ClassNameFilter.includeClassNamePatterns(".*\\." + tests))
                                .build(),
                        listener);
        TestExecutionSummary summary = listener.getSummary();
        if (summary.getTestsFoundCount() == 0 || summary.getTotalFailureCount() > 0) {
            summary.getFailures().forEach(failure -> failure.getException().printStackTrace(System.out));
            System.out.println(
                    tests + (summary.getFailures().isEmpty() ? " names no test" : " failed with seed " + seed));
            System.exit(1);
        }
    }
}
