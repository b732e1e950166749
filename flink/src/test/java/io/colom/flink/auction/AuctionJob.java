package io.colom.flink.auction;

import java.util.List;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Queries on generated auction events. An event's time in milliseconds is its number, and the events span two windows.
 *
 * @param keys how many auctions there are, and how many people
 */
public record AuctionJob(long events, long keys, List<Query> queries) {
    /** Builds the job. {@code onTheWay} sees each event's number, in order, before the queries do. */
    public JobGraph build(Configuration config, MapFunction<Long, Long> onTheWay) {
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(config);
        env.setMaxParallelism(128);
        long keyCount = keys;
        DataStream<Event> stream = env.fromSequence(0, events - 1)
                .uid("numbers")
                .setParallelism(1)
                .map(onTheWay, Types.LONG)
                .setParallelism(1)
                .map(number -> Event.numbered(number, keyCount), Types.POJO(Event.class))
                .setParallelism(1)
                .assignTimestampsAndWatermarks(WatermarkStrategy.<Event>forMonotonousTimestamps()
                        .withTimestampAssigner((event, _) -> event.number))
                .setParallelism(1);
        for (Query query : queries) {
            query.on(stream, events / 2).process(new Digest(query)).uid("digest of " + query);
        }
        return env.getStreamGraph().getJobGraph();
    }
}
