package io.colom.flink;

import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.CheckpointStorageLocationReference;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.memory.MemCheckpointStreamFactory;
import org.apache.flink.runtime.state.ttl.StateBackendTestContext;
import org.apache.flink.runtime.state.ttl.TtlStateTestBase;
import org.apache.flink.runtime.state.ttl.TtlTimeProvider;
import org.apache.flink.streaming.api.operators.StreamOperatorStateHandler;
import org.apache.flink.util.concurrent.FutureUtils;

/** Flink's own suite for state with a time to live, restoring from canonical savepoints. */
class FlinkTtlSavepointSuiteTest extends TtlStateTestBase {
    @Override
    protected StateBackendTestContext createStateBackendTestContext(TtlTimeProvider time) {
        return new FlinkTtlSuiteTest.Context(time) {
            @Override
            public KeyedStateHandle takeSnapshot() throws Exception {
                CheckpointOptions options = new CheckpointOptions(
                        SavepointType.savepoint(SavepointFormatType.CANONICAL),
                        CheckpointStorageLocationReference.getDefault());
                return FutureUtils.runIfNotDoneAndGet(StreamOperatorStateHandler.prepareCanonicalSavepoint(
                                        getKeyedStateBackend(), new CloseableRegistry())
                                .snapshot(1, 0, new MemCheckpointStreamFactory(Integer.MAX_VALUE), options))
                        .getJobManagerOwnedSnapshot();
            }
        };
    }
}
