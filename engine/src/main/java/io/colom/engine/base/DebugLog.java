package io.colom.engine.base;

/**
 * The engine's notes on failures that it has absorbed. They go to the logger {@code io.colom} at the debug level,
 * because the JDK prints warnings by default and a library must not print.
 */
public final class DebugLog {
    private DebugLog() {}

    public static void note(String message) {
        logger().log(System.Logger.Level.DEBUG, message);
    }

    public static void note(String message, Throwable cause) {
        logger().log(System.Logger.Level.DEBUG, message, cause);
    }

    /** Looks the logger up at each use, so that opening a store does not start the JDK's logging. */
    private static System.Logger logger() {
        return System.getLogger("io.colom");
    }
}
