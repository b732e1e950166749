package io.colom.bench.cliffs;

import io.colom.bench.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Shows that no hard use of a store with default options costs many times what its easy counterpart does. */
public final class CliffsBenchmark {
    /** The default budget is a quarter of this, and its memtable holds a million overwrites. */
    private static final String HEAP = "-Xmx1g";

    private static final List<String> NARROW_VECTORS = List.of("-XX:UseAVX=0", "-XX:MaxVectorSize=16");

    private CliffsBenchmark() {}

    /** Every size and wait is multiplied by {@code scale}, which is 1 for the published figures. */
    public static CliffsReport run(Workspace workspace, double scale) throws IOException, InterruptedException {
        List<Cliff> cliffs = new ArrayList<>(workspace
                .run("cliffs", new StoreCliffsTrial(scale), CliffsReport.class, List.of(HEAP))
                .cliffs());
        for (String flag : NARROW_VECTORS) {
            KernelsTrial.Times adopted = kernels(workspace, scale, flag, "adopted");
            KernelsTrial.Times portable = kernels(workspace, scale, flag, "portable");
            String easy = "the portable kernels";
            cliffs.add(Cliff.of("get under " + flag, easy, "us", adopted.getMicros(), portable.getMicros()));
            cliffs.add(Cliff.of("query under " + flag, easy, "us", adopted.queryMicros(), portable.queryMicros()));
        }
        return new CliffsReport(cliffs);
    }

    private static KernelsTrial.Times kernels(Workspace workspace, double scale, String flag, String form)
            throws IOException, InterruptedException {
        // Only a JVM for x86 knows UseAVX.
        List<String> options = new ArrayList<>(List.of(HEAP, "-XX:+IgnoreUnrecognizedVMOptions", flag));
        if (form.equals("portable")) {
            options.add("-Dcolom.kernels=portable");
        }
        workspace.tell("cliffs: " + form + " kernels under " + flag);
        return workspace.run("cliffs", new KernelsTrial(scale), KernelsTrial.Times.class, options);
    }
}
