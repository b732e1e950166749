package io.colom.engine;

/** The tests' way to what the engine keeps to itself. */
public final class EngineInternals {
    private EngineInternals() {}

    public static void stopThreads(SharedResources resources) {
        resources.shutDown();
    }
}
