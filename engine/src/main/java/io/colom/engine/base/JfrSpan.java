package io.colom.engine.base;

import io.colom.compaction.Compaction;
import java.nio.file.Path;

/** A flush, a compaction or a stall that is under way, as Flight Recorder is to show it. For one thread. */
public interface JfrSpan {
    /** Whether the runtime has Flight Recorder. Without it, the classes in {@link JfrEvents} must never be loaded. */
    boolean HAS_RECORDER = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

    /** Ends the span, and records how many bytes its work wrote. */
    void end(long outputBytes);

    static JfrSpan flush(Path store, long memtableBytes) {
        return HAS_RECORDER && JfrEvents.areWanted() ? JfrEvents.flush(store, memtableBytes) : _ -> {};
    }

    static JfrSpan compaction(Path store, String keyspace, Compaction compaction) {
        return HAS_RECORDER && JfrEvents.areWanted() ? JfrEvents.compaction(store, keyspace, compaction) : _ -> {};
    }

    static JfrSpan stall(Path store, String cause) {
        return HAS_RECORDER && JfrEvents.areWanted() ? JfrEvents.stall(store, cause) : _ -> {};
    }
}
