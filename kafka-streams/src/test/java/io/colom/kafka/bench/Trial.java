package io.colom.kafka.bench;

import io.colom.kafka.Broker;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.kafka.streams.StreamsConfig;

/** One measurement of one engine, in a JVM of its own. */
enum Trial {
    OPERATIONS(2_000_000, 0),
    TEST_DRIVER(300, 0),
    AT_LEAST_ONCE(1_000_000, 1),
    /** Reads the changelog that the trial before it wrote. */
    RESTORE(1_000_000, 1),
    EXACTLY_ONCE(1_000_000, 1),
    /** Reads a changelog that has a record for every update, as without Kafka's cache. */
    LONG_RESTORE(3_000_000, 1),
    PARTITIONS(1_000_000, 100),
    /** Has about three times as much state as the budget. */
    LARGE_STATE(3_000_000, 1);

    private static final String CHANGELOG = "restore-counts-changelog";

    final int records;

    /** Of its input; none if it needs no broker. */
    final int partitions;

    Trial(int records, int partitions) {
        this.records = records;
        this.partitions = partitions;
    }

    String topic() {
        return this == LONG_RESTORE ? "nothing" : this == LARGE_STATE ? "many-keys" : "input-" + partitions;
    }

    String application(Engine engine, String round) {
        return this == LONG_RESTORE ? "restore" : (this == RESTORE ? AT_LEAST_ONCE : this) + "-" + engine + "-" + round;
    }

    /** Creates the topics that it reads. */
    void prepare(Broker broker) {
        broker.createTopics(partitions, topic());
        if (this == LONG_RESTORE) {
            broker.createTopics(1, CHANGELOG);
            Workload.sendChangelog(broker, CHANGELOG, records);
        } else {
            Workload.sendInput(broker, topic(), records, this == LARGE_STATE);
        }
    }

    /** The arguments are the trial, the engine, the round, a state folder and the broker's address. */
    public static void main(String[] arguments) throws IOException {
        Trial trial = valueOf(arguments[0]);
        Engine engine = Engine.valueOf(arguments[1]);
        String application = trial.application(engine, arguments[2]);
        Path folder = Path.of(arguments[3]);
        StreamsTrial streams = new StreamsTrial(engine, application, folder, arguments[4], trial.topic());
        Figures figures = new Figures(System.out);
        switch (trial) {
            case OPERATIONS -> OperationsTrial.run(engine, folder, trial.records, figures);
            case TEST_DRIVER -> new DriverTrial(engine, folder).run(trial.records, figures);
            case AT_LEAST_ONCE ->
                streams.process("End to end, at least once", StreamsConfig.AT_LEAST_ONCE, trial.records, figures);
            case RESTORE -> streams.restore("Short restore", trial.records, figures);
            case LONG_RESTORE -> streams.restore("Long restore", trial.records, figures);
            case EXACTLY_ONCE ->
                streams.process("End to end, exactly once", StreamsConfig.EXACTLY_ONCE_V2, trial.records, figures);
            case LARGE_STATE -> streams.processLargeState(trial.records, figures);
            case PARTITIONS -> streams.processManyPartitions(trial.records, figures);
        }
    }
}
