package io.colom.flink;

import io.colom.Colom;
import java.nio.file.Path;
import java.util.ArrayList;
import org.apache.flink.runtime.state.InternalPriorityQueue;
import org.apache.flink.runtime.state.InternalPriorityQueueTestBase;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Flink's own suite for queues of timers. */
class FlinkTimerSuiteTest extends InternalPriorityQueueTestBase {
    private Colom db;
    private int queues;

    @BeforeEach
    void open(@TempDir Path folder) {
        db = Colom.open(folder);
    }

    @AfterEach
    void close() {
        db.close();
    }

    @Override
    protected InternalPriorityQueue<TestElement> newPriorityQueue(int initialCapacity) {
        return TimerQueue.forRange(
                db.keyspace("timers" + queues++),
                TestElementSerializer.INSTANCE,
                KEY_GROUP_RANGE,
                KEY_GROUP_RANGE.getNumberOfKeyGroups(),
                new ArrayList<>());
    }

    @Override
    protected boolean testSetSemanticsAgainstDuplicateElements() {
        return true;
    }
}
