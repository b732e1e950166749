package io.colom.run.fs;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** Calls Linux's {@code madvise}, in a JVM that has been started with native access. Elsewhere it does nothing. */
final class Advice {
    static final boolean CAN_BE_GIVEN =
            LocalFileSystem.OS.startsWith("linux") && Advice.class.getModule().isNativeAccessEnabled();

    private static final int NORMAL = 0;
    private static final int RANDOM = 1;

    private Advice() {}

    /**
     * Holds the native handle, so that it is linked on first use: linking takes a while, and most processes never need
     * it.
     */
    private static final class Linked {
        @SuppressWarnings("restricted") // Reached only with native access.
        static final MethodHandle MADVISE = Linker.nativeLinker()
                .downcallHandle(
                        Linker.nativeLinker().defaultLookup().findOrThrow("madvise"),
                        FunctionDescriptor.ofVoid(JAVA_LONG, JAVA_LONG, JAVA_INT));

        private Linked() {}
    }

    /** Turns read-ahead on or off for a segment, which must be a whole mapping. Advice that fails changes nothing. */
    static void give(MemorySegment mapping, boolean readAhead) {
        try {
            if (CAN_BE_GIVEN) {
                Linked.MADVISE.invokeExact(mapping.address(), mapping.byteSize(), readAhead ? NORMAL : RANDOM);
            }
        } catch (Throwable e) {
            System.getLogger("io.colom").log(System.Logger.Level.DEBUG, "cannot advise the kernel", e);
        }
    }
}
