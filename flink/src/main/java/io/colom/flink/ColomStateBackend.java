package io.colom.flink;

import java.io.IOException;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.state.AbstractStateBackend;
import org.apache.flink.runtime.state.BackendBuildingException;
import org.apache.flink.runtime.state.ConfigurableStateBackend;
import org.apache.flink.runtime.state.DefaultOperatorStateBackendBuilder;
import org.apache.flink.runtime.state.OperatorStateBackend;
import org.apache.flink.util.StateMigrationException;

/** Makes a store for the keyed state of each operator instance. Operator state stays on the heap, as on RocksDB. */
final class ColomStateBackend extends AbstractStateBackend implements ConfigurableStateBackend {
    private static final long serialVersionUID = 1;

    private final Settings settings;

    ColomStateBackend(Settings settings) {
        this.settings = settings;
    }

    @Override
    public ColomStateBackend configure(ReadableConfig config, ClassLoader classLoader) {
        ColomStateBackend configured = new ColomStateBackend(settings.with(config));
        configured.latencyTrackingConfigBuilder = latencyTrackingConfigBuilder.configure(config);
        configured.sizeTrackingConfigBuilder = sizeTrackingConfigBuilder.configure(config);
        return configured;
    }

    @Override
    public <K> ColomKeyedStateBackend<K> createKeyedStateBackend(KeyedStateBackendParameters<K> parameters)
            throws IOException {
        LocalStore store = LocalStore.create(parameters, settings);
        try {
            Restorer<K> restorer = new Restorer<>(parameters, store, new FileTransfer(settings.transferThreads()));
            ColomKeyedStateBackend<K> backend = new ColomKeyedStateBackend<>(
                    parameters,
                    latencyTrackingConfigBuilder
                            .setMetricGroup(parameters.getMetricGroup())
                            .build(),
                    sizeTrackingConfigBuilder
                            .setMetricGroup(parameters.getMetricGroup())
                            .build(),
                    store,
                    restorer.restore(),
                    settings);
            EngineMetrics.register(parameters.getMetricGroup(), store.db());
            return backend;
        } catch (IOException | StateMigrationException | RuntimeException e) {
            store.close();
            throw new BackendBuildingException(
                    "CoLoM cannot open the state of " + parameters.getOperatorIdentifier() + ": " + e.getMessage(), e);
        }
    }

    @Override
    public OperatorStateBackend createOperatorStateBackend(OperatorStateBackendParameters parameters)
            throws IOException {
        Environment env = parameters.getEnv();
        return new DefaultOperatorStateBackendBuilder(
                        env.getUserCodeClassLoader().asClassLoader(),
                        env.getExecutionConfig(),
                        /* asynchronousSnapshots= */ true,
                        parameters.getStateHandles(),
                        parameters.getCancelStreamRegistry())
                .build();
    }

    @Override
    public boolean useManagedMemory() {
        return settings.fixedBytesPerSlot() == 0;
    }

    @Override
    public boolean supportsNoClaimRestoreMode() {
        return true;
    }

    @Override
    public boolean supportsSavepointFormat(SavepointFormatType formatType) {
        return true;
    }

    @Override
    public String toString() {
        return "CoLoM, " + settings;
    }
}
