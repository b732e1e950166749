package io.colom.engine;

import io.colom.engine.base.SharedResources;
import io.colom.engine.store.Store;

/** The tests' way to what the engine keeps to itself. */
public final class EngineInternals {
    private EngineInternals() {}

    public static long deadKeySteps(Store store) {
        return store.reads().deadKeySteps.sum();
    }

    public static void stopThreads(SharedResources resources) {
        resources.threads().shutDown();
    }
}
