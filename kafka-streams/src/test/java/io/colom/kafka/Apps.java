package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Stats;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;

/** Properties and instances of the applications that tests run. */
public final class Apps {
    private Apps() {}

    public static Properties properties(String application, Path stateFolder, Object... namesAndValues) {
        Properties properties = new Properties();
        properties.put(StreamsConfig.APPLICATION_ID_CONFIG, application);
        properties.put(StreamsConfig.STATE_DIR_CONFIG, stateFolder.toString());
        properties.put(StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.StringSerde.class);
        properties.put(StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.StringSerde.class);
        for (int i = 0; i < namesAndValues.length; i += 2) {
            properties.put(namesAndValues[i], namesAndValues[i + 1]);
        }
        return properties;
    }

    public static KafkaStreams start(KafkaStreams streams) {
        streams.start();
        Await.until("the application runs", () -> {
            assertThat(streams.state().hasStartedOrFinishedShuttingDown()).isFalse();
            return streams.state() == KafkaStreams.State.RUNNING;
        });
        return streams;
    }

    /** A topology that does nothing but own some stores. */
    public static Topology owning(StoreBuilder<?>... stores) {
        Topology topology = new Topology().addSource("source", "input");
        topology.addProcessor("owner", Idle::new, "source");
        Stream.of(stores).forEach(store -> topology.addStateStore(store, "owner"));
        return topology;
    }

    public static void closeAndLeaveGroup(KafkaStreams streams) {
        streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }

    /** The command that runs a class in a JVM of its own. */
    public static List<String> java(String classPath, List<String> options, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(options);
        command.addAll(List.of("-cp", classPath, main.getName()));
        command.addAll(List.of(arguments));
        return command;
    }

    /** Those of a bare store, without Kafka's layers. */
    public static Stats stats(StateStore store) {
        return ((ColomStateStore) store).storage().db.stats();
    }

    /** The sum of the metrics of a name. */
    static double metric(Map<MetricName, ? extends Metric> metrics, String name) {
        assertThat(metrics.keySet()).extracting(MetricName::name).contains(name);
        return metrics.values().stream()
                .filter(metric -> metric.metricName().name().equals(name))
                .mapToDouble(metric -> (Double) metric.metricValue())
                .sum();
    }

    private static final class Idle implements Processor<String, String, Void, Void> {
        @Override
        public void process(Record<String, String> record) {}
    }
}
