package io.colom.flink;

import java.util.List;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.StateBackendMigrationTestBase;
import org.apache.flink.testutils.junit.extensions.parameterized.Parameter;
import org.apache.flink.testutils.junit.extensions.parameterized.ParameterizedTestExtension;
import org.apache.flink.testutils.junit.extensions.parameterized.Parameters;
import org.junit.jupiter.api.extension.ExtendWith;

/** Flink's own suite for the migration of serializers. */
@ExtendWith(ParameterizedTestExtension.class)
class FlinkMigrationSuiteTest extends StateBackendMigrationTestBase<StateBackend> {
    /** The suite's tests are templates, which run once for each parameter. */
    @Parameter
    public boolean incremental;

    @Parameters(name = "incremental: {0}")
    public static List<Boolean> modes() {
        return List.of(true);
    }

    @Override
    protected StateBackend getStateBackend() {
        return Engine.colom(new Configuration().set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, incremental));
    }
}
