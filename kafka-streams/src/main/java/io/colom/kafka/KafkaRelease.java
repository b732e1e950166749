package io.colom.kafka;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import org.apache.kafka.streams.errors.StreamsException;

/**
 * What the Kafka Streams on the class path can do. It goes by classes and not by numbers, which vendors change. This
 * class must load under every release, and so names nothing of Kafka's in its code but what all of them have.
 */
final class KafkaRelease {
    private static final boolean IS_SUPPORTED = has("org.apache.kafka.streams.DslStoreFormat");

    private KafkaRelease() {}

    /** Throws if the release is too old, before a missing class or method can. */
    static void check() {
        if (!IS_SUPPORTED) {
            throw new StreamsException("CoLoM's stores work with Kafka Streams 4.3 and 4.4, and this is " + version());
        }
    }

    private static boolean has(String className) {
        try {
            Class.forName(className, false, KafkaRelease.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }

    private static String version() {
        Properties build = new Properties();
        try (InputStream in = StreamsException.class.getResourceAsStream("/kafka/kafka-streams-version.properties")) {
            if (in != null) {
                build.load(in);
            }
        } catch (IOException e) {
            build.clear();
        }
        return build.getProperty("version", "an older release");
    }
}
