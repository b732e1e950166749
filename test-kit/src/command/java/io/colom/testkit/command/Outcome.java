package io.colom.testkit.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.concurrent.FutureTask;

/** What a command printed, and how it ended. */
public record Outcome(int status, String out, String err) {
    /** Runs the colom command in this JVM. */
    public static Outcome colom(Object... arguments) {
        return colomReading(InputStream.nullInputStream(), arguments);
    }

    public static Outcome colomReading(InputStream in, Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                in, out, err, Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    public static Outcome of(ProcessBuilder command) throws Exception {
        Process process = command.start();
        FutureTask<String> err = new FutureTask<>(() -> errorsOf(process));
        Thread.ofPlatform().start(err);
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Outcome(process.waitFor(), out, err.get());
    }

    public static String errorsOf(Process process) throws IOException {
        return new String(process.getErrorStream().readAllBytes(), UTF_8);
    }

    public void printed(String expected) {
        assertThat(this).isEqualTo(new Outcome(0, expected, ""));
    }

    /** Checks that the command ended with a message, and with neither a result nor a stack trace. */
    public void refused(int expectedStatus, String message) {
        assertThat(err).startsWith("colom: ").contains(message).doesNotContain("\tat ", "Exception");
        assertThat(out).isEmpty();
        assertThat(status).isEqualTo(expectedStatus);
    }
}
