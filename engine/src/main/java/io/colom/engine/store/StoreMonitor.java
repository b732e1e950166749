package io.colom.engine.store;

import io.colom.cost.Usage;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.merge.FormatAdvisor;
import io.colom.engine.merge.StoreParts;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.Handles;
import io.colom.engine.state.Version;
import io.colom.engine.write.CommitPipeline;
import io.colom.engine.write.WriteParts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Gathers a store's figures, for its own application and for other processes. Thread-safe. */
final class StoreMonitor {
    private final StoreParts parts;
    private final WriteParts writes;
    private final Sources sources;
    private final StoreSettings settings;
    private final StatsFile statsFile;
    private final SpaceMeter spaceMeter;

    /** The parts that keep figures, beyond those in {@link StoreParts} and {@link WriteParts}. */
    record Sources(
            ReadPath reads, CommitPipeline pipeline, FormatAdvisor advisor, Follower follower, Handles handles) {}

    StoreMonitor(StoreParts parts, WriteParts writes, Sources sources, StatsFile statsFile) {
        this.parts = parts;
        this.writes = writes;
        this.sources = sources;
        this.statsFile = statsFile;
        settings = parts.settings();
        spaceMeter = new SpaceMeter(settings);
        parts.health().events.onError(statsFile::schedule);
        parts.runs().reportCallbackFailuresTo(parts.health().events::failed);
    }

    StoreReport report() {
        Version version = parts.versions().visit();
        try {
            return report(version, settings.readOnly() ? statsFile.read() : null);
        } finally {
            parts.versions().leave(version);
        }
    }

    private StoreReport report(Version version, StatsFile.@Nullable Figures writer) {
        // A read-only store knows of its writer's work from the writer's figures or, until there are some, from the
        // logs.
        Map<Integer, Usage> shown = writer == null ? Map.of() : writer.usages();
        IntFunction<Usage> usages = id -> shown.containsKey(id)
                ? shown.get(id)
                : sources.advisor.usage(id).then(1, sources.follower.loggedUsage(id));
        return new StoreReport(
                List.of(version.trees()),
                sources.advisor.outlooks(version, usages),
                StoreReport.Memory.of(version, settings.resources().budget()),
                new StoreReport.Written(
                        sources.pipeline.writtenBytes(),
                        writes.log().position(),
                        parts.runs().flushedBytes(),
                        parts.runs().compactedBytes()),
                StoreReport.Stalled.of(writes.stalls()),
                StoreReport.Filtered.of(sources.reads.filterCounts),
                StoreReport.Open.of(sources.handles, parts.sequences()),
                traffic(),
                writer,
                spaceMeter.measure(version, parts.catalog().configs()),
                parts.versions().retiredBytes(),
                writes.changes().state(),
                parts.runs().callbackFailures(),
                parts.health().isWritable());
    }

    private StoreReport.Traffic traffic() {
        Throwable error = parts.health().events.lastError();
        return new StoreReport.Traffic(
                sources.reads.getCount(),
                sources.reads.cursorCount.sum(),
                sources.pipeline.writeCount(),
                sources.pipeline.commitCount(),
                sources.reads.getLatencies.summary(),
                sources.pipeline.latencies.summary(),
                error == null ? null : error.toString());
    }

    StatsFile.Figures figures() {
        Map<Integer, Usage> usages = new HashMap<>();
        parts.catalog().definitions().values().forEach(each -> usages.put(each.id(), sources.advisor.usage(each.id())));
        usages.values().removeIf(usage -> usage.operations() == 0);
        return new StatsFile.Figures(settings.clock().millis(), traffic(), usages);
    }
}
