package io.colom.flink.auction;

import java.io.IOException;
import java.time.Duration;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.StateTtlConfig;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.util.Collector;
import org.junit.jupiter.params.shadow.com.univocity.parsers.common.Context;

/** Four queries on auction events. Each gives a hash for every row of its result. */
public enum Query {
    /** Each person's latest event, with the total of their prices so far. */
    AGGREGATE {
        @Override
        DataStream<Long> on(DataStream<Event> events, long windowMillis) {
            return events.keyBy(event -> event.person, Types.LONG)
                    .reduce((total, event) -> {
                        event.price += total.price;
                        return event;
                    })
                    .uid("aggregate")
                    .map(Event::hash, Types.LONG);
        }
    },

    /** The highest price of each auction in tumbling windows of event time. */
    WINDOW {
        @Override
        DataStream<Long> on(DataStream<Event> events, long windowMillis) {
            return events.keyBy(event -> event.auction, Types.LONG)
                    .window(TumblingEventTimeWindows.of(Duration.ofMillis(windowMillis)))
                    .reduce((best, event) -> event.price > best.price ? event : best)
                    .uid("window")
                    .map(Event::hash, Types.LONG);
        }
    },

    /** Every bid with its auction, whichever came first. Both sides are kept, as a regular join keeps them. */
    JOIN {
        @Override
        DataStream<Long> on(DataStream<Event> events, long windowMillis) {
            return events.keyBy(event -> event.auction, Types.LONG)
                    .process(new Join())
                    .uid("join");
        }
    },

    /** The first event of each person, who is remembered for a day. */
    DEDUPLICATE {
        @Override
        DataStream<Long> on(DataStream<Event> events, long windowMillis) {
            return events.keyBy(event -> event.person, Types.LONG)
                    .process(new Deduplicate())
                    .uid("deduplicate");
        }
    };

    abstract DataStream<Long> on(DataStream<Event> events, long windowMillis);

    private static final class Join extends KeyedProcessFunction<Long, Event, Long> {
        private static final long serialVersionUID = 1;

        private transient ListState<Event> auctions;
        private transient MapState<Long, Event> bids;

        @Override
        public void open(OpenContext context) {
            auctions = getRuntimeContext().getListState(new ListStateDescriptor<>("auctions", Event.class));
            bids = getRuntimeContext().getMapState(new MapStateDescriptor<>("bids", Long.class, Event.class));
        }

        @Override
        public void processElement(Event event, Context context, Collector<Long> out) throws Exception {
            for (Event other : event.isBid ? auctions.get() : bids.values()) {
                out.collect(event.hash() * other.hash());
            }
            if (event.isBid) {
                bids.put(event.number, event);
            } else {
                auctions.add(event);
            }
        }
    }

    private static final class Deduplicate extends KeyedProcessFunction<Long, Event, Long> {
        private static final long serialVersionUID = 1;

        private transient ValueState<Event> first;

        @Override
        public void open(OpenContext context) {
            ValueStateDescriptor<Event> descriptor = new ValueStateDescriptor<>("first", Event.class);
            descriptor.enableTimeToLive(
                    StateTtlConfig.newBuilder(Duration.ofDays(1)).build());
            first = getRuntimeContext().getState(descriptor);
        }

        @Override
        public void processElement(Event event, Context context, Collector<Long> out) throws IOException {
            if (first.value() == null) {
                first.update(event);
                out.collect(event.hash());
            }
        }
    }
}
