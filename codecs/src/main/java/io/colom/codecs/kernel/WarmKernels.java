package io.colom.codecs.kernel;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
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

    public static final WarmKernels FOR_SEARCHES = new WarmKernels(KernelWarmup.Searches::new, 256);
    private static final long GIVE_UP_NANOS = TimeUnit.SECONDS.toNanos(20);
    private static final Kernels PORTABLE = new PortableKernels();

    private final Supplier<KernelWarmup> warmups;
    private final int callsBeforeWarmUp;
    private final AtomicInteger calls = new AtomicInteger();
    private volatile boolean warm = !KernelChoice.mayUseVectors() || KernelChoice.isForced("vector");

    private WarmKernels(Supplier<KernelWarmup> warmups, int callsBeforeWarmUp) {
        this.callsBeforeWarmUp = callsBeforeWarmUp;
        this.warmups = warmups;
    }

    public Kernels get() {
        return warm ? Kernels.ACTIVE : whileCold();
    }

    private Kernels whileCold() {
        if (calls.get() < callsBeforeWarmUp && calls.incrementAndGet() == callsBeforeWarmUp) {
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
            warmup.practise(vector);
            warmup.practise(PORTABLE);
            if (race.vectorHasWon(warmup.nanosOf(vector), warmup.nanosOf(PORTABLE))) {
                return true;
            }
        }
        return false;
    }
}
