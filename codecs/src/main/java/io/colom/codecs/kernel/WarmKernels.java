package io.colom.codecs.kernel;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Hands out the portable kernels until the vector ones are warm. Thread-safe.
 *
 * <p>The Vector API takes tens of milliseconds to load, and its code is a hundred times slower than plain code until
 * the JIT has compiled it, which would stall a get and cost a first query seconds. So callers begin on the portable
 * form. Once they have done some work, a thread runs the vector form on dummy data, and switches to it if it becomes
 * the quicker.
 */
public final class WarmKernels {
    /**
     * Compiling these kernels takes a core for about half a second. It waits until the portable ones have worked about
     * as long, so that a program's first queries keep the cores and the compiler for their own code.
     */
    public static final WarmKernels FOR_BATCHES = new WarmKernels(KernelWarmup.Batches::new, 150_000);

    /** These save nanoseconds a call, and switching to them has every lookup's code compiled again. */
    public static final WarmKernels FOR_SEARCHES = new WarmKernels(KernelWarmup.Searches::new, 20_000_000);

    private static final long GIVE_UP_NANOS = TimeUnit.SECONDS.toNanos(60);

    /** Most of a warm-up is waiting for the compiler, so it rests for this many times as long as it works. */
    private static final int REST_PER_WORK = 4;

    /** One call in so many is counted, which spares threads from contending for the counter. */
    private static final int CALLS_PER_COUNT = 256;

    private static final Kernels PORTABLE = new PortableKernels();

    private final Supplier<KernelWarmup> warmups;
    private final int countsBeforeWarmUp;
    private final AtomicInteger counts = new AtomicInteger();
    private volatile boolean warm = !KernelChoice.mayUseVectors() || KernelChoice.isForced("vector");

    private WarmKernels(Supplier<KernelWarmup> warmups, int callsBeforeWarmUp) {
        countsBeforeWarmUp = callsBeforeWarmUp / CALLS_PER_COUNT;
        this.warmups = warmups;
    }

    public Kernels get() {
        return warm ? Kernels.ACTIVE : whileCold();
    }

    private Kernels whileCold() {
        if (ThreadLocalRandom.current().nextInt(CALLS_PER_COUNT) == 0
                && counts.get() < countsBeforeWarmUp
                && counts.incrementAndGet() == countsBeforeWarmUp) {
            Thread.ofPlatform()
                    .name("colom-warm-up")
                    .daemon()
                    .inheritInheritableThreadLocals(false)
                    .start(() -> warm = Kernels.ACTIVE instanceof PortableKernels || overtakesPortable(Kernels.ACTIVE));
        }
        return PORTABLE;
    }

    private boolean overtakesPortable(Kernels vector) {
        KernelWarmup warmup = warmups.get();
        KernelRace race = new KernelRace();
        for (long start = System.nanoTime(); System.nanoTime() - start < GIVE_UP_NANOS; ) {
            long roundStart = System.nanoTime();
            warmup.practise(vector);
            warmup.practise(PORTABLE);
            if (race.vectorHasWon(warmup.nanosOf(vector), warmup.nanosOf(PORTABLE))) {
                return true;
            }
            LockSupport.parkNanos(REST_PER_WORK * (System.nanoTime() - roundStart));
        }
        return false;
    }
}
