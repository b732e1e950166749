package io.colom.cli.command;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;

/**
 * Closes what a command has open if the JVM is told to end, as by Ctrl-C. The command's thread runs on meanwhile and
 * may close the same things, so each must bear being closed twice, and from another thread.
 */
public final class ShutdownCleanup implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Consumer<Throwable> failures;
    private final Thread hook = new Thread(this::closeAll);
    private final CountDownLatch commandEnded = new CountDownLatch(1);

    // Guarded by this, so that nothing is opened behind the hook's back.
    private final List<AutoCloseable> opened = new ArrayList<>();
    private boolean hooked;
    private volatile boolean begun;

    /** Opens something that is to be closed at shutdown. */
    public interface Opener<T> {
        T open() throws IOException;
    }

    ShutdownCleanup(Consumer<Throwable> failures) {
        this.failures = failures;
    }

    /** Opens something that the caller closes as usual, and the hook if it runs; the latest is closed first. */
    public synchronized <T extends AutoCloseable> T open(Opener<T> opener) throws IOException {
        if (begun) {
            throw new CommandException("the command was stopped");
        }
        if (!hooked) {
            Runtime.getRuntime().addShutdownHook(hook);
            hooked = true;
        }
        T resource = opener.open();
        opened.add(resource);
        return resource;
    }

    /** Has the JVM wait a little, once all is closed, for a command that tidies up after its own failure. */
    public synchronized void awaitCommand() {
        opened.addFirst(() -> {
            var _ = Uninterruptibles.awaitUninterruptibly(commandEnded, PATIENCE);
        });
    }

    public boolean hasBegun() {
        return begun;
    }

    private void closeAll() {
        List<AutoCloseable> all;
        synchronized (this) {
            begun = true;
            all = List.copyOf(opened.reversed());
        }
        for (AutoCloseable resource : all) {
            try {
                resource.close();
            } catch (Exception e) {
                failures.accept(e);
            }
        }
    }

    /** The command has ended. */
    @Override
    public void close() {
        commandEnded.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException _) {
            // The JVM is ending already, and the hook finds nothing left to do.
        }
    }
}
