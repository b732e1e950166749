package io.colom.engine.state;

import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Sleep;
import java.lang.foreign.Arena;
import java.lang.ref.Cleaner;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The cursors, snapshots, queries and loads that are open on a store. It counts them, releases those that the
 * application drops, and sees to it that none is in use when a closing store frees its memory. Thread-safe.
 */
public final class Handles {
    static final Cleaner CLEANER = Cleaner.create();

    private final Set<Handle> open = ConcurrentHashMap.newKeySet();
    private final AtomicLong forgotten = new AtomicLong();

    /** What a handle stands for. */
    public enum Kind {
        CURSOR,
        SNAPSHOT,
        QUERY,
        LOAD
    }

    public Handles() {}

    /**
     * Registers an open handle. The caller must then check that the store is still open, before it touches any file.
     *
     * @param release frees what the handle holds. For a query or a load, any thread may run it at any time, and more
     *     than once
     */
    public Handle open(Kind kind, Runnable release) {
        return add(new Handle(kind, release, List.of(), () -> true, () -> {}));
    }

    /** Notes a cursor, which holds one pin on a version until after the handle is closed. */
    public Handle openCursor(Version version, Runnable release) {
        return add(new Handle(Kind.CURSOR, release, List.of(version), () -> true, () -> {}));
    }

    /** Notes a query, which holds each of the pins listed from before this call until after the handle is closed. */
    public Handle openQuery(List<Version> pins, BooleanSupplier isIdle, Runnable release) {
        return add(new Handle(Kind.QUERY, release, pins, isIdle, () -> {}));
    }

    /** Notes a load, which any thread may ask to {@code spill} what it holds in memory. */
    public Handle openLoad(Runnable spill, Runnable release) {
        return add(new Handle(Kind.LOAD, release, List.of(), () -> true, spill));
    }

    private Handle add(Handle handle) {
        open.add(handle);
        return handle;
    }

    /** The handles that pin a version: those of cursors and queries. */
    List<Handle> readers() {
        return open.stream().filter(handle -> !handle.versions.isEmpty()).toList();
    }

    /** Has the loads that no thread is using write out what they hold in memory, as long as that is needed. */
    void spillLoadsWhile(BooleanSupplier needed) {
        open.stream().takeWhile(_ -> needed.getAsBoolean()).forEach(handle -> handle.spill.run());
    }

    /** Has every thread pass a safepoint, which is the fence that {@link Handle#enter} leaves out. */
    static void passSafepoint() {
        try (Arena _ = Arena.ofShared()) {
            // Closing a shared arena is what stops the threads.
        }
    }

    public int count(Kind kind) {
        return (int) open.stream().filter(handle -> handle.kind == kind).count();
    }

    /** How many handles the application never closed, and that were released when their owners were collected. */
    public long forgotten() {
        return forgotten.get();
    }

    /** Ends every query and load, and waits for the cursors that are moving. The store must be marked as closed. */
    public void stopAll() {
        if (count(Kind.CURSOR) > 0) {
            passSafepoint();
        }
        for (Handle handle : open) {
            if (handle.kind == Kind.QUERY || handle.kind == Kind.LOAD) {
                handle.release.run();
            }
            while (handle.busy.get()) {
                Sleep.uninterruptibly(ReadMarks.POLL_NANOS);
            }
        }
    }

    /** One open cursor, snapshot, query or load. */
    public final class Handle {
        private final Kind kind;
        private final Runnable release;
        private final List<Version> versions;
        private final BooleanSupplier isIdle;
        private final Runnable spill;
        private final AtomicBoolean busy = new AtomicBoolean();
        private final int hash = ThreadLocalRandom.current().nextInt();
        private Cleaner.@Nullable Cleanable cleanable;

        private Handle(Kind kind, Runnable release, List<Version> versions, BooleanSupplier isIdle, Runnable spill) {
            this.kind = kind;
            this.release = release;
            this.versions = versions;
            this.isIdle = isIdle;
            this.spill = spill;
        }

        /** The versions that a cursor or a query reads, each once for every pin on it. */
        List<Version> versions() {
            return versions;
        }

        /**
         * Whether no thread is reading through this handle. For a cursor, that is known only after
         * {@link #passSafepoint}.
         */
        boolean isIdle() {
            return !busy.get() && isIdle.getAsBoolean();
        }

        boolean isOpen() {
            return open.contains(this);
        }

        /**
         * Has this handle released once {@code owner} is unreachable. So the release must not refer to the owner, and
         * the owner must end each use with a {@linkplain java.lang.ref.Reference#reachabilityFence fence}.
         */
        public void tieTo(Object owner) {
            cleanable = CLEANER.register(owner, this::releaseIfOpen);
        }

        private void releaseIfOpen() {
            if (open.remove(this)) {
                release.run();
                forgotten.incrementAndGet();
                DebugLog.note("a " + kind + " was never closed");
            }
        }

        /**
         * Marks a cursor as moving, which keeps a closing store from freeing memory until {@link #exit}. The caller
         * must check afterwards that the store is open. The mark is set without a fence, to keep moves cheap; see
         * {@link #passSafepoint}. Were it missed, the move would still fail safely, but the JDK would interrupt its
         * thread.
         */
        public void enter() {
            busy.setOpaque(true);
        }

        /** Marks the end of a cursor's move. This release store pairs with the read in {@link #stopAll}. */
        public void exit() {
            busy.setRelease(false);
        }

        /** Unregisters this handle, once its user has freed what it held. Closing again does nothing. */
        public void close() {
            open.remove(this);
            Cleaner.Cleanable tie = cleanable;
            if (tie != null) {
                tie.clean();
            }
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other == this;
        }

        /** Gives a random number, since an identity hash code takes a call into the JVM the first time. */
        @Override
        public int hashCode() {
            return hash;
        }
    }
}
