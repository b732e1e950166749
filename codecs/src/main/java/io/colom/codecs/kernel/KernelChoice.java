package io.colom.codecs.kernel;

import java.util.Optional;

/** Decides between the vector kernels and the portable ones. {@code -Dcolom.kernels=portable} overrules it. */
final class KernelChoice {
    private KernelChoice() {}

    static Kernels choose() {
        if (!mayUseVectors()) {
            return new PortableKernels();
        }
        KernelChoice.class.getModule().addReads(vectorApi().orElseThrow());
        return VectorKernels.hardwareIsWideEnough() ? new VectorKernels() : new PortableKernels();
    }

    /** Whether the vector kernels are possible and allowed, found without loading the Vector API. */
    static boolean mayUseVectors() {
        return vectorApi().isPresent() && hasOptimizingCompiler() && !isForced("portable");
    }

    private static Optional<Module> vectorApi() {
        return ModuleLayer.boot().findModule("jdk.incubator.vector");
    }

    static boolean isForced(String form) {
        return form.equals(System.getProperty("colom.kernels"));
    }

    /** Whether C2 is in use. Only it compiles the Vector API to SIMD; elsewhere that is far slower than plain code. */
    private static boolean hasOptimizingCompiler() {
        String mode = System.getProperty("java.vm.info", "");
        return !mode.contains("interpreted mode") && !mode.contains("emulated-client");
    }
}
