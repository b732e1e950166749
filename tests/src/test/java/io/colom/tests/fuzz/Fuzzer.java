package io.colom.tests.fuzz;

import io.colom.testkit.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs Jazzer, which must be on the class path, on one target after another. {@code ./stress fuzz} starts it. */
public final class Fuzzer {
    private static final Path FINDINGS = Path.of("src", "test", "fuzz");
    private static final Path CORPUS = Path.of("target", "fuzz");

    private static Target fuzzed;

    private Fuzzer() {}

    /** Takes the seconds for each target, and then the names of some targets, or none for all. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> all = Stream.of(Target.values()).map(Target::folderName).toList();
        List<String> names = arguments.length == 1 ? all : List.of(arguments).subList(1, arguments.length);
        if (!all.containsAll(names)) {
            System.err.println("the targets are " + String.join(", ", all));
            System.exit(2);
        }
        boolean passed = true;
        for (String name : names) {
            passed &= fuzz(Target.values()[all.indexOf(name)], arguments[0]);
        }
        System.exit(passed ? 0 : 1);
    }

    private static boolean fuzz(Target target, String seconds) throws IOException, InterruptedException {
        Path corpus = Files.createDirectories(CORPUS.resolve(target.folderName()));
        List<byte[]> samples = target.samples();
        for (int i = 0; i < samples.size(); i++) {
            Files.write(corpus.resolve("sample-" + i), samples.get(i));
        }
        Process jazzer = ChildJvm.start(List.of(
                "-Xmx1g",
                // Instrumented code is large, and compiling it well would take most of the time.
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Fuzzer.class.getName(),
                "--target_args=" + target,
                "--instrumentation_includes=io.colom.**",
                "--instrumentation_excludes=io.colom.tests.**",
                "--custom_hook_includes=io.colom.**",
                "--reproducer_path=" + CORPUS,
                "-artifact_prefix=" + FINDINGS.resolve(target.folderName() + "."),
                "-max_total_time=" + seconds,
                "-max_len=8192",
                "-timeout=20",
                corpus.toString()));
        String output = ChildJvm.output(jazzer);
        boolean passed = jazzer.waitFor() == 0;
        output.lines()
                .filter(line -> passed ? line.startsWith("Done ") : !line.matches("(INFO: |WARNING: |#\\d+\t).*"))
                .forEach(line -> System.out.println(target.folderName() + ": " + line));
        return passed;
    }

    /** The inputs that once made a target fail. Each file's name begins with the target's and a dot. */
    static List<Path> findings(Target target) throws IOException {
        try (Stream<Path> files = Files.list(FINDINGS)) {
            return files.filter(file -> file.getFileName().toString().startsWith(target.folderName() + "."))
                    .toList();
        }
    }

    /** Jazzer calls this once. */
    public static void fuzzerInitialize(String[] arguments) throws IOException {
        fuzzed = Target.valueOf(arguments[0]);
        // Classes are instrumented as they load, and the memory that this takes must not count against an input.
        fuzzed.warmUp();
    }

    /** Jazzer calls this for each input. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        fuzzed.accepts(input);
    }
}
