package io.colom.flink;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.runtime.state.CheckpointStateOutputStream;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.CheckpointedStateScope;
import org.apache.flink.runtime.state.StateUtil;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.function.ThrowingConsumer;
import org.jspecify.annotations.Nullable;

/** Moves files to and from checkpoint storage, several at a time. Closing the registry that it is given cancels it. */
record FileTransfer(int threads) {
    /** Uploads files of a folder. If one fails, none is left in storage. */
    List<RemoteFile> upload(
            Path folder,
            List<String> names,
            CheckpointStreamFactory storage,
            CheckpointedStateScope scope,
            CloseableRegistry cancellation)
            throws IOException {
        Queue<RemoteFile> done = new ConcurrentLinkedQueue<>();
        try {
            forEach(names, name -> {
                try (InputStream in = Files.newInputStream(folder.resolve(name));
                        CheckpointStateOutputStream out = storage.createCheckpointStateOutputStream(scope);
                        Closeable _ = cancellation.registerCloseableTemporarily(out)) {
                    StoreFile file = StoreFile.copy(name, in, out);
                    done.add(new RemoteFile(file, Objects.requireNonNull(out.closeAndGetHandle())));
                }
            });
        } catch (IOException | RuntimeException e) {
            discard(done);
            throw e;
        }
        return List.copyOf(done);
    }

    static void discard(Collection<RemoteFile> files) {
        files.forEach(each -> StateUtil.discardStateObjectQuietly(each.handle()));
    }

    /** Downloads files into a folder, and checks each. */
    void download(List<RemoteFile> files, Path folder, CloseableRegistry cancellation) throws IOException {
        forEach(files, remote -> {
            try (InputStream in = remote.handle().openInputStream();
                    Closeable _ = cancellation.registerCloseableTemporarily(in);
                    OutputStream out =
                            Files.newOutputStream(folder.resolve(remote.file().name()))) {
                remote.file().copyChecked(in, out);
            }
        });
    }

    /** Takes files from a copy that local recovery has kept, and checks each. Run files are linked where possible. */
    void takeLocal(List<StoreFile> files, Path source, Path folder) throws IOException {
        forEach(files, file -> {
            Path from = source.resolve(file.name());
            Path to = folder.resolve(file.name());
            boolean isLinked = StoreFile.isRun(file.name()) && tryToLink(from, to);
            try (InputStream in = Files.newInputStream(from);
                    OutputStream out = isLinked ? OutputStream.nullOutputStream() : Files.newOutputStream(to)) {
                file.copyChecked(in, out);
            }
        });
    }

    private static boolean tryToLink(Path existing, Path link) {
        try {
            Files.createLink(link, existing);
            return true;
        } catch (IOException | UnsupportedOperationException onAnotherDisk) {
            return false;
        }
    }

    /** Returns, or throws the first failure, only once no thread is at work any more. */
    private <T> void forEach(List<T> files, ThrowingConsumer<T, IOException> transfer) throws IOException {
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        ThreadFactory factory =
                Thread.ofPlatform().name("colom-transfer-", 0).daemon().factory();
        try (ExecutorService pool = Executors.newFixedThreadPool(threads, factory)) {
            for (T file : files) {
                pool.execute(() -> {
                    try {
                        if (failure.get() == null) {
                            transfer.accept(file);
                        }
                    } catch (IOException | RuntimeException | Error e) {
                        failure.compareAndSet(null, e);
                    }
                });
            }
        }
        Throwable first = failure.get();
        if (first != null) {
            ExceptionUtils.rethrowIOException(first);
        } else if (Thread.currentThread().isInterrupted()) {
            // An interrupt makes the pool drop the files that it has not begun.
            throw new InterruptedIOException("the transfer of a checkpoint was interrupted");
        }
    }
}
