package io.colom.flink;

import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.ttl.StateBackendTestContext;
import org.apache.flink.runtime.state.ttl.TtlStateTestBase;
import org.apache.flink.runtime.state.ttl.TtlTimeProvider;

/**
 * Flink's own suite for state with a time to live, restoring from checkpoints. The suite skips its cases for the heap
 * backend's incremental cleanup, and those that need a savepoint, which {@link FlinkTtlSavepointSuiteTest} runs.
 */
class FlinkTtlSuiteTest extends TtlStateTestBase {
    @Override
    protected StateBackendTestContext createStateBackendTestContext(TtlTimeProvider time) {
        return new Context(time);
    }

    @Override
    public boolean isSavepoint() {
        return false;
    }

    static class Context extends StateBackendTestContext {
        Context(TtlTimeProvider time) {
            super(time);
        }

        @Override
        protected StateBackend createStateBackend() {
            return Engine.colom(new Configuration());
        }
    }
}
