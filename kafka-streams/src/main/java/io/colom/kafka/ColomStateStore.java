package io.colom.kafka;

import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.WriteBatch;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.internals.ChangelogRecordDeserializationHelper;
import org.apache.kafka.streams.processor.internals.RecordBatchingStateRestoreCallback;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.state.StoreSupplier;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * What all kinds of store have in common: opening, restoring, committing, queries and closing.
 *
 * <p>Each wraps a <em>stand-in</em>: one of Kafka's in-memory stores, of the same kind and retention, which is never
 * opened. Kafka looks under the wrappers for what it can ask only of its own stores, such as the retention that lets a
 * restore skip expired records.
 */
abstract class ColomStateStore extends WrappedStateStore<StateStore, Object, Object> {
    /** One poll of the changelog can bring more than a batch may hold. */
    private static final int RESTORE_BATCH_BYTES = 1 << 20;

    private final String name;
    private final String layout;
    private volatile @Nullable Storage storage;
    private volatile Position position = Position.emptyPosition();
    private boolean changelogHasPositions;
    private Runnable removeMetrics = () -> {};

    /** The {@code layout} is that of its {@link Ledger.Form}. */
    ColomStateStore(StoreSupplier<?> standIn, String layout) {
        super(standIn.get());
        name = standIn.name();
        this.layout = layout;
    }

    /** Throws if it cannot work under the layers that Kafka has put around it. */
    void checkFits(StateStore root) {}

    /** Kafka's values are opaque bytes, which are quickest to find and to merge in rows. */
    FormatPolicy formats() {
        return FormatPolicy.all(Format.SSTABLE);
    }

    /** How to take over a store of another layout, if there is one that it can. */
    Ledger.@Nullable Conversion conversion() {
        return null;
    }

    /** The scope that its supplier gives Kafka for the store's metrics. */
    abstract String metricsScope();

    /** The read that answers a query. Kafka's wrappers have serialized its keys. */
    interface Answer {
        @Nullable
        Object read();
    }

    /** Gives null for a query that this kind of store does not know. */
    abstract @Nullable Answer answerTo(Query<?> query);

    /** Prepares for the first read or write. */
    abstract void opened(Storage opened);

    /** Adds a record of the changelog to a batch. */
    abstract void restore(WriteBatch batch, ConsumerRecord<byte[], byte[]> record);

    /** Tidies up after the batch has been written. */
    void restored() {}

    final Storage storage() {
        return requireOpen(storage);
    }

    final <T> T requireOpen(@Nullable T part) {
        if (part == null || storage == null) {
            throw new InvalidStateStoreException("Store " + name + " is currently closed");
        }
        return part;
    }

    @Override
    public final void init(StateStoreContext context, StateStore root) {
        checkFits(root);
        changelogHasPositions = StreamsConfig.InternalConfig.getBoolean(
                context.appConfigs(), StreamsConfig.InternalConfig.IQ_CONSISTENCY_OFFSET_VECTOR_ENABLED, false);
        Storage opening = Storage.open(name, new Ledger.Form(layout, formats(), conversion()), context);
        try {
            opening.run(() -> opened(opening));
            position = opening.position;
            storage = opening;
            context.register(root, (RecordBatchingStateRestoreCallback) this::restoreBatch);
            removeMetrics = EngineMetrics.register(context, name, metricsScope(), opening.db);
        } catch (RuntimeException e) {
            storage = null;
            opening.ledger.close();
            throw e;
        }
    }

    private void restoreBatch(Collection<ConsumerRecord<byte[], byte[]>> records) {
        WriteBatch batch = new WriteBatch();
        Position reached = Position.emptyPosition();
        long batchBytes = 0;
        for (ConsumerRecord<byte[], byte[]> record : records) {
            if (batchBytes >= RESTORE_BATCH_BYTES) {
                storage().restore(batch, reached);
                batch.clear();
                batchBytes = 0;
            }
            batchBytes += record.key().length + (record.value() == null ? 0 : record.value().length);
            ChangelogRecordDeserializationHelper.applyChecksAndUpdatePosition(record, changelogHasPositions, reached);
            restore(batch, record);
        }
        storage().restore(batch, reached);
        restored();
    }

    @Override
    public final void commit(Map<TopicPartition, Long> changelogOffsets) {
        Storage open = storage;
        if (open != null) {
            open.run(() -> open.ledger.commit(changelogOffsets, open.position));
        }
    }

    @Override
    public final @Nullable Long committedOffset(TopicPartition partition) {
        return storage().ledger.checkpoint().offsets().get(partition);
    }

    @Override
    @SuppressWarnings("deprecation") // Kafka still asks, and otherwise keeps the offsets in a file of its own.
    public final boolean managesOffsets() {
        return true;
    }

    @Override
    @SuppressWarnings("deprecation") // Applications may still call it.
    public final void flush() {
        Storage open = storage();
        open.run(open.db::flush);
    }

    @Override
    public <R> QueryResult<R> query(Query<R> query, PositionBound bound, QueryConfig config) {
        Storage open = storage();
        long startNanos = System.nanoTime();
        int partition = open.context.taskId().partition();
        Answer answer = answerTo(query);
        synchronized (open.position) {
            QueryResult<R> result;
            if (answer == null) {
                result = QueryResult.forUnknownQueryType(query, this);
            } else if (Positions.hasReached(open.position, bound, partition)) {
                result = resultOf(answer);
            } else {
                result = QueryResult.notUpToBound(open.position, bound, partition);
            }
            if (config.isCollectExecutionInfo()) {
                result.addExecutionInfo("Answered by CoLoM in " + (System.nanoTime() - startNanos) + " ns");
            }
            result.setPosition(open.position.copy());
            return result;
        }
    }

    @SuppressWarnings("unchecked") // Each kind of query says what its result is.
    private static <R> QueryResult<R> resultOf(Answer answer) {
        try {
            return QueryResult.forResult((R) answer.read());
        } catch (RuntimeException e) {
            return QueryResult.forFailure(FailureReason.STORE_EXCEPTION, e.toString());
        }
    }

    @Override
    public final Position getPosition() {
        return position;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public boolean persistent() {
        return true;
    }

    @Override
    public final boolean isOpen() {
        return storage != null;
    }

    @Override
    public final void close() {
        Storage open = storage;
        storage = null;
        if (open != null) {
            try {
                removeMetrics.run();
                EngineSwitch.withholdOffsets(
                        name, open.ledger.checkpoint().offsets().keySet(), open.context);
            } finally {
                open.run(open.ledger::close);
            }
        }
    }
}
