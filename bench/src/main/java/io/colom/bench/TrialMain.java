package io.colom.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** The entry point of a trial's JVM. It takes the trial's class, its file, its folder and the result's file. */
public final class TrialMain {
    static final String DEBUG_PROPERTY = "colom.debug";

    private TrialMain() {}

    public static void main(String[] args) {
        Thread.setDefaultUncaughtExceptionHandler((_, failure) -> fail(failure));
        Thread.ofPlatform().daemon().start(TrialMain::haltWithParent);
        try {
            Trial<?> trial = (Trial<?>) Json.read(Path.of(args[1]), Class.forName(args[0]));
            Json.write(Path.of(args[3]), trial.run(Path.of(args[2])));
        } catch (IOException | InterruptedException | ClassNotFoundException e) {
            fail(e);
        }
    }

    private static void fail(Throwable failure) {
        try {
            if (Boolean.getBoolean(DEBUG_PROPERTY)) {
                failure.printStackTrace(System.err);
            } else {
                System.err.println(failure instanceof BenchmarkException ? failure.getMessage() : failure.toString());
            }
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }

    // The parent holds our standard input open and never writes to it, so its end means that the parent is gone.
    private static void haltWithParent() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
            Runtime.getRuntime().halt(1);
        } catch (IOException e) {
            fail(e);
        }
    }
}
