package io.colom.flink.auction;

import java.util.List;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.junit.jupiter.params.shadow.com.univocity.parsers.common.Context;

/**
 * Sums up a query's result, in any order. The sums are operator state, so that they count each row exactly once however
 * the job fails, and accumulators, so that they arrive with the job's result.
 */
final class Digest extends ProcessFunction<Long, Void> implements CheckpointedFunction {
    private static final long serialVersionUID = 1;

    private final String query;
    private final LongCounter rows = new LongCounter();
    private final LongCounter hash = new LongCounter();
    private transient ListState<long[]> state;

    Digest(Query query) {
        this.query = query.name();
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        state = context.getOperatorStateStore().getListState(new ListStateDescriptor<>("sums", long[].class));
        for (long[] sums : state.get()) {
            rows.add(sums[0]);
            hash.add(sums[1]);
        }
        getRuntimeContext().addAccumulator(query + " rows", rows);
        getRuntimeContext().addAccumulator(query + " hash", hash);
    }

    @Override
    public void processElement(Long row, Context context, Collector<Void> out) {
        rows.add(1L);
        hash.add(row);
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) throws Exception {
        state.update(List.of(new long[] {rows.getLocalValue(), hash.getLocalValue()}));
    }
}
