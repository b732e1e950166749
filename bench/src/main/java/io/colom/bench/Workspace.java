package io.colom.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A new, private folder in which trials run one at a time, each in a fresh JVM. Closing it, from any thread, stops
 * the running trial and removes the folder; nothing outside the folder is touched.
 */
public final class Workspace implements AutoCloseable {
    /** Among a trial's JVM options, this leaves out the flags under which CoLoM runs at full speed. */
    public static final String NO_FLAGS = "-Dcolom.bench.flags=none";

    /** The flags under which CoLoM runs at full speed. */
    private static final List<String> FAST_JVM_OPTIONS =
            List.of("--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED");

    /** The line that a JVM prints because of {@link #FAST_JVM_OPTIONS}, and has no flag to silence. */
    private static final String INCUBATOR_WARNING = "WARNING: Using incubator modules: jdk.incubator.vector";

    private final Path root;
    private final List<String> userJvmOptions;
    private final boolean debug;
    private final Consumer<String> progress;

    // Guarded by this, as is every change to the folder, so that nothing appears in it once it has been removed.
    private @Nullable Process child;
    private boolean closed;

    /**
     * Creates the folder.
     *
     * @param parent where to create it; created if absent
     * @param userJvmOptions for every trial; they override the benchmark's own
     * @param debug whether a failed trial prints its stack trace
     * @param progress receives each line that a trial prints
     */
    public Workspace(Path parent, List<String> userJvmOptions, boolean debug, Consumer<String> progress)
            throws IOException {
        this.root = Files.createTempDirectory(Files.createDirectories(parent.toAbsolutePath()), "colom-bench-");
        this.userJvmOptions = List.copyOf(userJvmOptions);
        this.debug = debug;
        this.progress = progress;
    }

    /** Runs a trial, removes its files and returns its result. Its progress lines start with {@code label}. */
    public <R> R run(String label, Trial<R> trial, Class<R> resultType, List<String> jvmOptions)
            throws IOException, InterruptedException {
        Path dir = root.resolve("trial");
        Process process = start(trial, jvmOptions, dir);
        try (BufferedReader output = process.inputReader(UTF_8)) {
            output.lines()
                    .filter(line -> !line.equals(INCUBATOR_WARNING))
                    .forEach(line -> progress.accept(label + ": " + line));
        }
        int status = process.waitFor();
        synchronized (this) {
            checkOpen();
            if (status != 0) {
                throw new BenchmarkException(label + " did not finish: its JVM ended with status " + status);
            }
            R result = Json.read(dir.resolve("result.json"), resultType);
            Folders.delete(dir);
            return result;
        }
    }

    /** A folder for files that outlast one trial. */
    public synchronized Path sharedFolder() throws IOException {
        checkOpen();
        return Files.createDirectories(root.resolve("shared"));
    }

    /** Shows a line of progress. */
    public void tell(String line) {
        progress.accept(line);
    }

    private synchronized Process start(Trial<?> trial, List<String> jvmOptions, Path dir) throws IOException {
        checkOpen();
        Path data = Files.createDirectories(dir.resolve("data"));
        Json.write(dir.resolve("trial.json"), trial);

        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions.contains(NO_FLAGS) ? List.of() : FAST_JVM_OPTIONS);
        // A killed JVM would leave its counters and RocksDB's unpacked library in the system's temporary folder.
        command.addAll(List.of("-XX:-UsePerfData", "-Djava.io.tmpdir=" + dir));
        command.addAll(List.of("-Dstdout.encoding=UTF-8", "-Dstderr.encoding=UTF-8"));
        command.add("-Djava.util.logging.SimpleFormatter.format=%4$s: %5$s" + (debug ? "%6$s%n" : "%n"));
        command.add("-D" + TrialMain.DEBUG_PROPERTY + "=" + debug);
        command.addAll(jvmOptions);
        command.addAll(userJvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), TrialMain.class.getName()));
        command.add(trial.getClass().getName());
        command.addAll(List.of(
                dir.resolve("trial.json").toString(),
                data.toString(),
                dir.resolve("result.json").toString()));
        child = new ProcessBuilder(command).redirectErrorStream(true).start();
        return child;
    }

    private void checkOpen() {
        if (closed) {
            throw new BenchmarkException("the benchmark was stopped");
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (child != null) {
            // Through the handle, which leaves the child's output open for the thread that is reading it.
            child.toHandle().destroyForcibly();
            child.onExit().join();
        }
        try {
            Folders.delete(root);
        } catch (IOException e) {
            progress.accept("could not remove " + root + ": " + e.getMessage());
        }
    }
}
