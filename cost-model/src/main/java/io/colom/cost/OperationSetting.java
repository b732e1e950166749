package io.colom.cost;

import io.colom.cost.Estimator.Sample;
import java.util.List;

/**
 * The state of a keyspace while some operations were sampled, and what the profile predicts for each of them.
 * Immutable.
 */
public final class OperationSetting {
    private static final int LAST = StoreTree.LEVELS - 1;

    /** The bytes of all the keyspace's files. */
    final double bytes;

    /** The format that most of the oldest run has. */
    final LevelFormat mainFormat;

    final KeyspaceModel keyspace;
    private final List<LevelFormat> formats;
    private final CostModel model;
    private final Level last;

    /**
     * Describes a keyspace whose levels are written in these formats, and whose oldest run has {@code sstableShare} of
     * its entries in SSTables.
     */
    public OperationSetting(
            KeyspaceModel keyspace, Workload workload, List<LevelFormat> formats, double sstableShare, double bytes) {
        this.keyspace = keyspace;
        this.formats = formats;
        this.bytes = bytes;
        mainFormat = sstableShare > 0.5 ? LevelFormat.SSTABLE : LevelFormat.VEST;
        model = keyspace.byProfile(workload, 0);
        // VEST needs next to no cache, so a few SSTables among its files have all of it to themselves.
        StoreTree tree = keyspace.tree();
        last = (sstableShare == 0 ? model : model.with(tree.withCacheBytes(tree.cacheBytes() / sstableShare)))
                .level(LAST);
    }

    /**
     * Whether an operation is like most would be if the whole run had its format. A scan of an SSTable is not if it
     * finds in the cache what mostly would not be there, or the other way round.
     */
    boolean isTypical(TimedOperation operation) {
        return operation.part() != Part.SCANS
                || operation.format() == LevelFormat.VEST
                || operation.cached() == (model.level(LAST).locality().scanMisses() < 0.5);
    }

    /** An operation beside its prediction. */
    Sample sample(TimedOperation operation) {
        DataCosts costs = model.costs();
        FormatCosts own = costs.of(operation.format());
        int entries = operation.entries();
        Sample read = new Sample(entries * costs.values().readNanos(), 0, operation.nanos());
        // The profile times whole calls, and the store only its own part. The rest is taken for a get from the
        // memtable.
        Sample call = new Sample(0, 0, entries * costs.memtable().getNanos());
        return switch (operation.part()) {
            case WRITES -> new Sample(entries * costs.memtable().putNanos(), 0, operation.nanos()).plus(call);
            case LOOKUPS -> read.plus(call).plus(in(operation.format(), last.searchNanos(own)));
            case RANGES ->
                read.plus(aboveLastLevel(entries)).plus(in(operation.format(), last.rangeNanos(own, entries)));
            default -> {
                double row = Level.scannedRowNanos(own, model.workload().columnShare(), operation.cached() ? 0 : 1);
                yield read.plus(in(operation.format(), entries * row));
            }
        };
    }

    /** What a short range of so many entries is predicted to spend in the memtable and the upper levels. */
    private Sample aboveLastLevel(int entries) {
        Sample sum = new Sample(model.memtableSeekNanos(), 0, 0);
        for (int level = 0; level < LAST; level++) {
            LevelFormat format = formats.get(level);
            sum = sum.plus(
                    in(format, model.level(level).rangeNanos(model.costs().of(format), entries)));
        }
        return sum;
    }

    private static Sample in(LevelFormat format, double predicted) {
        return format == LevelFormat.VEST ? new Sample(0, predicted, 0) : new Sample(predicted, 0, 0);
    }
}
