package io.colom.kafka;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;

/** A Kafka cluster of one node, in this process and on loopback only. */
public final class Broker implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";

    private final Path folder = Files.createTempDirectory("colom-broker");
    private final String address;
    private final KafkaRaftServer server;
    private final Admin admin;

    public Broker() throws Exception {
        String controller;
        try (ServerSocket first = freePort();
                ServerSocket second = freePort()) {
            address = LOOPBACK + ":" + first.getLocalPort();
            controller = LOOPBACK + ":" + second.getLocalPort();
        }
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
                .setNodeId(1)
                .setClusterId(Uuid.randomUuid().toString())
                .addDirectory(folder.toString())
                .setMetadataLogDirectory(folder.toString())
                .setControllerListenerName("CONTROLLER")
                .run();
        Properties properties = new Properties();
        properties.load(new StringReader("""
                process.roles=broker,controller
                node.id=1
                listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
                advertised.listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
                controller.listener.names=CONTROLLER
                controller.quorum.voters=1@%2$s
                auto.create.topics.enable=false
                log.cleaner.dedupe.buffer.size=2097152
                log.retention.ms=-1
                offsets.topic.replication.factor=1
                offsets.topic.num.partitions=1
                transaction.state.log.replication.factor=1
                transaction.state.log.min.isr=1
                transaction.state.log.num.partitions=1
                transaction.abort.timed.out.transaction.cleanup.interval.ms=200
                group.initial.rebalance.delay.ms=0
                group.min.session.timeout.ms=1000
                """.formatted(address, controller)));
        properties.put("log.dirs", folder.toString());
        server = new KafkaRaftServer(KafkaConfig.fromProps(properties), Time.SYSTEM);
        server.startup();
        admin = Admin.create(client());
    }

    private static ServerSocket freePort() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getByName(LOOPBACK));
    }

    public String address() {
        return address;
    }

    private Map<String, Object> client() {
        return new HashMap<>(Map.of("bootstrap.servers", address));
    }

    public void createTopics(int partitions, String... names) {
        admin.createTopics(Stream.of(names)
                        .map(name -> new NewTopic(name, partitions, (short) 1))
                        .toList())
                .all()
                .toCompletionStage()
                .toCompletableFuture()
                .join();
    }

    public KafkaProducer<String, String> producer() {
        return producer(new StringSerializer());
    }

    public <T> KafkaProducer<T, T> producer(Serializer<T> serializer) {
        Map<String, Object> properties = client();
        // With several batches under way, a refusal by a partition that is just being created can put them out of
        // order.
        properties.put("max.in.flight.requests.per.connection", 1);
        properties.put("batch.size", 128 << 10);
        return new KafkaProducer<>(properties, serializer, serializer);
    }

    /** Reads the committed records of a topic from its start. */
    public KafkaConsumer<String, String> consumer(String topic, int partitions) {
        Map<String, Object> properties = client();
        properties.putAll(Map.of("isolation.level", "read_committed", "auto.offset.reset", "earliest"));
        KafkaConsumer<String, String> consumer =
                new KafkaConsumer<>(properties, new StringDeserializer(), new StringDeserializer());
        consumer.assign(IntStream.range(0, partitions)
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList());
        return consumer;
    }

    @Override
    public void close() throws IOException {
        admin.close();
        server.shutdown();
        server.awaitShutdown();
        Utils.delete(folder.toFile());
    }
}
