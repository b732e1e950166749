package io.colom.flink;

import org.apache.flink.configuration.IllegalConfigurationException;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.StateBackendFactory;

/**
 * Keeps a Flink job's keyed state and timers in CoLoM. Name it in the job's or the cluster's configuration:
 *
 * <pre>state.backend.type: io.colom.flink.ColomStateBackendFactory</pre>
 */
public final class ColomStateBackendFactory implements StateBackendFactory<StateBackend> {
    /** Called by Flink. */
    public ColomStateBackendFactory() {}

    /**
     * Makes the backend, which can also be given to the State Processor API.
     *
     * @throws IllegalConfigurationException naming a {@code state.backend.colom.} setting that is unknown or has a bad
     *     value
     */
    @Override
    public StateBackend createFromConfig(ReadableConfig config, ClassLoader classLoader) {
        return new ColomStateBackend(Settings.DEFAULTS).configure(config, classLoader);
    }
}
