package io.colom.bench.cliffs;

import io.colom.bench.Trial;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Measures every cliff that needs no JVM of its own. */
record StoreCliffsTrial(double scale) implements Trial<CliffsReport> {
    private static final int PATIENCE_SECONDS = 60;

    @Override
    public CliffsReport run(Path dir) throws InterruptedException {
        Site site = new Site(dir, scale, Duration.ofSeconds(Math.round(PATIENCE_SECONDS * Math.max(1, scale))));
        List<Cliff> cliffs = new ArrayList<>();
        System.err.println("keyspaces and merges");
        cliffs.addAll(new MaintenanceCliffs(site).measure());
        System.err.println("queues");
        cliffs.addAll(new QueueCliffs(site).measure());
        System.err.println("hot keys");
        cliffs.addAll(new HotKeyCliffs(site).measure());
        return new CliffsReport(cliffs);
    }
}
