package io.colom.flink;

import java.nio.file.Path;
import java.util.List;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.CheckpointStorage;
import org.apache.flink.runtime.state.ConfigurableStateBackend;
import org.apache.flink.runtime.state.StateBackendTestBase;
import org.apache.flink.runtime.state.storage.FileSystemCheckpointStorage;
import org.apache.flink.runtime.state.storage.JobManagerCheckpointStorage;
import org.apache.flink.testutils.junit.extensions.parameterized.Parameter;
import org.apache.flink.testutils.junit.extensions.parameterized.ParameterizedTestExtension;
import org.apache.flink.testutils.junit.extensions.parameterized.Parameters;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Flink's own suite for state backends, with incremental and with full checkpoints. */
@ExtendWith(ParameterizedTestExtension.class)
class FlinkStateSuiteTest extends StateBackendTestBase<ColomStateBackend> {
    @TempDir
    static Path checkpoints;

    @Parameter
    public boolean incremental;

    @Parameters(name = "incremental: {0}")
    public static List<Boolean> modes() {
        return List.of(true, false);
    }

    @Override
    protected ConfigurableStateBackend getStateBackend() {
        return Engine.colom(new Configuration().set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, incremental));
    }

    @Override
    protected CheckpointStorage getCheckpointStorage() {
        return incremental ? new FileSystemCheckpointStorage(checkpoints.toUri()) : new JobManagerCheckpointStorage();
    }

    @Override
    protected boolean isSerializerPresenceRequiredOnRestore() {
        return false;
    }

    @Override
    protected boolean supportsAsynchronousSnapshots() {
        return true;
    }

    @Override
    protected boolean isSafeToReuseKVState() {
        return true;
    }
}
