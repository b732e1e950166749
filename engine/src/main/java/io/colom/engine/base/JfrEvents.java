package io.colom.engine.base;

import io.colom.compaction.Compaction;
import io.colom.compaction.Tree;
import java.nio.file.Path;
import java.util.Locale;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;

/** The events for Flight Recorder. Their names and fields are public, and never change. */
final class JfrEvents {
    private JfrEvents() {}

    static boolean areWanted() {
        return FlightRecorder.isInitialized();
    }

    static JfrSpan flush(Path store, long memtableBytes) {
        FlushEvent event = new FlushEvent();
        event.store = store.toString();
        event.inputBytes = memtableBytes;
        event.begin();
        return outputBytes -> {
            event.outputBytes = outputBytes;
            event.commit();
        };
    }

    static JfrSpan compaction(Path store, String keyspace, Compaction compaction) {
        CompactionEvent event = new CompactionEvent();
        event.store = store.toString();
        event.keyspace = keyspace;
        event.action = compaction.action().name().toLowerCase(Locale.ROOT);
        event.level = compaction.level();
        event.inputBytes = Tree.sizeBytes(compaction.files());
        event.begin();
        return outputBytes -> {
            event.outputBytes = outputBytes;
            event.commit();
        };
    }

    static JfrSpan stall(Path store, String cause) {
        StallEvent event = new StallEvent();
        event.store = store.toString();
        event.cause = cause.toLowerCase(Locale.ROOT);
        event.begin();
        return _ -> event.commit();
    }

    @Category("CoLoM")
    @StackTrace(false)
    abstract static class StoreEvent extends Event {
        @Label("Store")
        String store = "";
    }

    @Name("io.colom.Flush")
    @Label("Flush")
    static final class FlushEvent extends StoreEvent {
        @Label("Memtable")
        @DataAmount
        long inputBytes;

        @Label("Written")
        @DataAmount
        long outputBytes;
    }

    @Name("io.colom.Merge")
    @Label("Merge")
    static final class CompactionEvent extends StoreEvent {
        @Label("Keyspace")
        String keyspace = "";

        @Label("Action")
        String action = "";

        @Label("Output Level")
        int level;

        @Label("Inputs")
        @DataAmount
        long inputBytes;

        @Label("Written")
        @DataAmount
        long outputBytes;
    }

    @Name("io.colom.Stall")
    @Label("Write Stall")
    @Threshold("1 ms")
    static final class StallEvent extends StoreEvent {
        @Label("Cause")
        String cause = "";
    }
}
