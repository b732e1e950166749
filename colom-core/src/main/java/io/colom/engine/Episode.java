package io.colom.engine;

import io.colom.compaction.Merge;
import java.nio.file.Path;

/** A flush, a merge or a stall that is under way, as Flight Recorder is to show it. For one thread. */
interface Episode {
    /** Its events' classes are loaded only once it is in use, and it need not be in the runtime at all. */
    boolean HAS_RECORDER = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

    /** Ends it, with the bytes that it wrote. */
    void end(long outputBytes);

    static Episode flush(Path store, long memtableBytes) {
        return HAS_RECORDER && Events.areWanted() ? Events.flush(store, memtableBytes) : _ -> {};
    }

    static Episode merge(Path store, String keyspace, Merge merge) {
        return HAS_RECORDER && Events.areWanted() ? Events.merge(store, keyspace, merge) : _ -> {};
    }

    static Episode stall(Path store, Stalls.Cause cause) {
        return HAS_RECORDER && Events.areWanted() ? Events.stall(store, cause) : _ -> {};
    }
}
