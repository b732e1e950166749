package io.colom;

import io.colom.compaction.Tree;
import io.colom.compaction.TreeShape;
import io.colom.cost.CostModel;
import io.colom.cost.Figures;
import io.colom.engine.base.KeyspaceOptions;
import io.colom.engine.base.Names;
import io.colom.engine.base.SharedResources;
import io.colom.engine.base.StoreClock;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.base.Tuning;
import io.colom.records.Keys;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.LocalFileSystem;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** How to open a store. Immutable. Only the names of merge operators are stored; the rest may change. */
public final class Options {
    private static final long DEFAULT_BUDGET_BYTES =
            Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 4);
    private static final long MIN_MEMTABLE_BYTES = 8 << 10;
    private static final long MAX_MEMTABLE_BYTES = 1L << 30;
    private static final long MAX_DEFAULT_MEMTABLE_BYTES = 256L << 20;

    private final long budgetBytes;
    private final @Nullable Resources resources;
    private final TreeShape shape;
    private final Tuning tuning;
    private final Durability durability;
    private final Filter filter;
    private final boolean compression;
    private final int largeValueBytes;
    private final boolean createIfMissing;
    private final boolean readOnly;
    private final @Nullable String jmxName;
    private final long mergeBytesPerSecond;
    private final InstantSource clock;
    private final Map<String, KeyspaceOptions> hooks;
    private final int queryThreads;
    private final FileSystem fileSystem;
    private final boolean publishStats;
    private final @Nullable Consumer<StoreEvent> listener;

    /** The settings as they were given, before the defaults that follow from them. */
    private final Builder given;

    private Options(Builder builder) {
        given = new Builder(builder);
        publishStats = builder.publishStats;
        listener = builder.listener;
        resources = builder.resources;
        if (resources != null && builder.budgetBytes != 0) {
            throw new IllegalArgumentException(
                    "set a memory budget or shared resources, which have their own, not both");
        }
        if (resources != null && builder.mergeBytesPerSecond != 0) {
            throw new IllegalArgumentException("set a merge rate or shared resources, which have their own, not both");
        }
        long ownBudgetBytes = builder.budgetBytes == 0 ? DEFAULT_BUDGET_BYTES : builder.budgetBytes;
        budgetBytes =
                resources == null ? ownBudgetBytes : resources.shared().budget().limitBytes();
        if (builder.memtableBytes > budgetBytes / 2) {
            throw new IllegalArgumentException("two memtables of " + builder.memtableBytes
                    + " bytes do not fit the memory budget of " + budgetBytes);
        }
        long memtableBytes = builder.memtableBytes == 0
                ? Math.clamp(budgetBytes / 4, MIN_MEMTABLE_BYTES, MAX_DEFAULT_MEMTABLE_BYTES)
                : builder.memtableBytes;
        FormatPolicy formats = builder.formats;
        shape = new TreeShape(
                builder.tieredLevels,
                memtableBytes,
                level -> formats.formatFor(level).runFormat());
        tuning = new Tuning(
                formats.isAdaptive(),
                builder.costProfile::profile,
                builder.spaceWeight,
                formats.isAdaptive() && !builder.readOnly ? builder.costProfile.stopwatch() : null);
        durability = builder.durability;
        filter = builder.filter;
        compression = builder.compression;
        largeValueBytes = builder.largeValueBytes;
        createIfMissing = builder.createIfMissing;
        readOnly = builder.readOnly;
        jmxName = builder.jmxName;
        mergeBytesPerSecond = builder.mergeBytesPerSecond;
        clock = builder.clock;
        hooks = Map.copyOf(builder.hooks);
        queryThreads = builder.queryThreads;
        fileSystem = builder.fileSystem;
    }

    /** A builder that holds the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * A builder that holds these options. Defaults that follow other options, as the memtable's size does, still do.
     */
    public Builder toBuilder() {
        return new Builder(given);
    }

    Durability durability() {
        return durability;
    }

    @Nullable
    String jmxName() {
        return jmxName;
    }

    /** One thread of each kind for every four cores and 64 MiB of the budget, from one to four. */
    private int ownThreads() {
        return Math.clamp(Math.min(Runtime.getRuntime().availableProcessors() / 4, budgetBytes >> 26), 1, 4);
    }

    StoreSettings toSettings() {
        SharedResources shared = resources == null
                ? SharedResources.of(budgetBytes, ownThreads(), mergeBytesPerSecond)
                : resources.shared();
        return new StoreSettings(
                fileSystem,
                shared,
                resources == null,
                createIfMissing,
                readOnly,
                new StoreClock(clock),
                new ConcurrentHashMap<>(hooks),
                shape,
                tuning,
                filter.kind(),
                compression,
                largeValueBytes,
                queryThreads,
                publishStats,
                listener == null ? null : event -> listener.accept(new StoreEvent(event)));
    }

    /** Gathers options. For one thread at a time. Each method returns the builder. */
    public static final class Builder {
        private long budgetBytes;
        private long memtableBytes;
        private @Nullable Resources resources;
        private int tieredLevels = 2;
        private Durability durability = Durability.PROCESS;
        private FormatPolicy formats = FormatPolicy.adaptive();
        private CostProfile costProfile = CostProfile.builtIn();
        private double spaceWeight = CostModel.DEFAULT_SPACE_WEIGHT;
        private Filter filter = Filter.BLOCKED_BLOOM;
        private boolean compression = true;
        private int largeValueBytes = 4096;
        private boolean createIfMissing = true;
        private boolean readOnly;
        private @Nullable String jmxName;
        private long mergeBytesPerSecond;
        private InstantSource clock = InstantSource.system();
        private final Map<String, KeyspaceOptions> hooks = new HashMap<>();
        private int queryThreads = Runtime.getRuntime().availableProcessors();
        private FileSystem fileSystem = new LocalFileSystem();

        private boolean publishStats = true;
        private @Nullable Consumer<StoreEvent> listener;

        private Builder() {}

        private Builder(Builder other) {
            budgetBytes = other.budgetBytes;
            memtableBytes = other.memtableBytes;
            resources = other.resources;
            tieredLevels = other.tieredLevels;
            durability = other.durability;
            formats = other.formats;
            costProfile = other.costProfile;
            spaceWeight = other.spaceWeight;
            filter = other.filter;
            compression = other.compression;
            largeValueBytes = other.largeValueBytes;
            createIfMissing = other.createIfMissing;
            readOnly = other.readOnly;
            jmxName = other.jmxName;
            mergeBytesPerSecond = other.mergeBytesPerSecond;
            clock = other.clock;
            queryThreads = other.queryThreads;
            fileSystem = other.fileSystem;
            publishStats = other.publishStats;
            listener = other.listener;
            hooks.putAll(other.hooks);
        }

        /**
         * The bytes that memtables, caches, merges and queries may take together, on and off the heap. It does not
         * cover mapped files, nor one oversized batch at a time; and under about 4 MiB, a merge's fixed buffers exceed
         * it. The default is 256 MiB, or a quarter of the greatest heap if that is less.
         */
        public Builder memoryBudget(long bytes) {
            budgetBytes = Resources.checkBudget(bytes);
            return this;
        }

        /** Takes memory and threads from resources that other stores share, in place of a budget of its own. */
        public Builder resources(Resources shared) {
            resources = Objects.requireNonNull(shared, "the resources are null");
            return this;
        }

        /**
         * The size at which a memtable is flushed, from 8 KiB to 1 GiB. A store has at most two, and they must fit the
         * budget. The default is a quarter of the budget, up to 256 MiB.
         */
        public Builder memtableBytes(long bytes) {
            if (bytes < MIN_MEMTABLE_BYTES || bytes > MAX_MEMTABLE_BYTES) {
                throw new IllegalArgumentException("a memtable must have 8 KiB to 1 GiB, not " + bytes + " bytes");
            }
            memtableBytes = bytes;
            return this;
        }

        /**
         * How many levels, from the top, gather several runs before merging them: 0 to 7, by default 2. More make
         * writes cheaper and reads dearer.
         */
        public Builder tieredLevels(int levels) {
            if (levels < 0 || levels > Tree.LEVELS) {
                throw new IllegalArgumentException("there can be 0 to 7 tiered levels, not " + levels);
            }
            tieredLevels = levels;
            return this;
        }

        /** The durability of writes that name none. The default is {@link Durability#PROCESS}. */
        public Builder durability(Durability forWrites) {
            durability = Objects.requireNonNull(forWrites, "the durability is null");
            return this;
        }

        /** The format of each level. The default is {@link FormatPolicy#adaptive}. */
        public Builder formats(FormatPolicy policy) {
            formats = Objects.requireNonNull(policy, "the format policy is null");
            return this;
        }

        /**
         * The costs that {@link FormatPolicy#adaptive} starts from, and then corrects with the store's own times. The
         * default is {@link CostProfile#builtIn}.
         */
        public Builder costProfile(CostProfile profile) {
            costProfile = Objects.requireNonNull(profile, "the cost profile is null");
            return this;
        }

        /**
         * Has {@link FormatPolicy#adaptive} trade time for space: it lets the average operation take so many
         * nanoseconds longer to make the average entry one byte smaller. From 0 to a billion; the default is 100.
         */
        public Builder spaceWeight(double nanosPerByte) {
            spaceWeight = Figures.check("the weight on space", nanosPerByte, 0, CostModel.MAX_SPACE_WEIGHT);
            return this;
        }

        /** The filter of new runs. The default is {@link Filter#BLOCKED_BLOOM}. */
        public Builder filter(Filter forNewRuns) {
            filter = Objects.requireNonNull(forNewRuns, "the filter is null");
            return this;
        }

        /** Whether new runs use LZ4 where it saves an eighth or more, as they do by default. */
        public Builder compression(boolean enabled) {
            compression = enabled;
            return this;
        }

        /**
         * The length from which a keyspace's values are kept apart from their keys, so that merges need not rewrite
         * them. It is 4,096 bytes by default, and at least 16; {@link Integer#MAX_VALUE} keeps all new values with
         * their keys.
         */
        public Builder largeValueBytes(int bytes) {
            if (bytes < 16) {
                throw new IllegalArgumentException("largeValueBytes must be at least 16, and is " + bytes);
            }
            largeValueBytes = bytes;
            return this;
        }

        /** Whether an absent or empty folder becomes a new store, as it does by default, or is refused. */
        public Builder createIfMissing(boolean create) {
            createIfMissing = create;
            return this;
        }

        /** How many threads may work on one query, the caller's included: 1 to 1,024, by default one for each core. */
        public Builder queryThreads(int threads) {
            queryThreads = Resources.checkThreads(threads);
            return this;
        }

        /**
         * Opens the store only to read it as it is now, with all that has been logged, until it is {@linkplain
         * Colom#refresh refreshed}. That works while a writer has it open, in any process, and changes and locks
         * nothing. Unflushed writes take memory, whatever the budget.
         */
        public Builder readOnly(boolean only) {
            readOnly = only;
            return this;
        }

        /** The most that merges may write in a second; flushes are not held up. By default there is no limit. */
        public Builder mergeRate(long bytesPerSecond) {
            mergeBytesPerSecond = Resources.checkRate(bytesPerSecond);
            return this;
        }

        /** The time that entries expire by. It is asked by any thread. The default is the system's. */
        public Builder clock(InstantSource source) {
            clock = Objects.requireNonNull(source, "the clock is null");
            return this;
        }

        /**
         * Gives a keyspace, which need not exist yet, its merge operator. The default keyspace is named "default". A
         * built-in operator need only be given once; without one of the application's own, the store opens all the
         * same, and only the reads that need it throw.
         */
        public Builder mergeOperator(String keyspace, MergeOperator operator) {
            Objects.requireNonNull(operator, "the merge operator is null");
            return hook(keyspace, old -> Callbacks.withOperator(old, operator));
        }

        /**
         * Has merges delete those entries of a keyspace for whose key and value a test is true. It sees each entry some
         * time after that was flushed, at the latest in {@link Colom#compact}, but none that a snapshot saw when the
         * merge began. It may see a value before later operands have reached it, and these then build on
         * nothing. It must be thread-safe, and not use the store. If it throws, the entry stays.
         */
        public Builder mergeFilter(String keyspace, BiPredicate<byte[], byte[]> deletes) {
            Objects.requireNonNull(deletes, "the merge filter is null");
            return hook(keyspace, old -> Callbacks.withFilter(old, deletes));
        }

        /**
         * Has the filters of a keyspace's new runs hold the first so many bytes of each key, 1 to 65,536. A cursor
         * whose range lies within such a prefix then skips the runs that lack it.
         */
        public Builder prefixFilter(String keyspace, int bytes) {
            if (bytes < 1 || bytes > Keys.MAX_BYTES) {
                throw new IllegalArgumentException("a prefix must have 1 to 65,536 bytes, not " + bytes);
            }
            return hook(keyspace, old -> new KeyspaceOptions(old.operatorName(), old.operator(), old.filter(), bytes));
        }

        /**
         * Shows the store's {@linkplain Stats#metrics metrics}, while it is open, as the JMX bean {@code
         * io.colom:type=Store,name=NAME}. No two open stores may have one name. By default there is no bean.
         */
        public Builder jmxName(String name) {
            jmxName = Names.check(name, "JMX");
            return this;
        }

        /**
         * Is told of each flush, merge, stall of a millisecond or more, and error in the background, once it has ended.
         * It is called on a thread of its own, with one event at a time, so it may use the store and holds nothing up.
         * If it falls 1,024 events behind, the oldest are dropped. What it throws is ignored. By default there is none.
         */
        public Builder listener(Consumer<StoreEvent> told) {
            listener = Objects.requireNonNull(told, "the listener is null");
            return this;
        }

        /**
         * Whether a busy store writes its figures to a small file each second, as it does by default, so that read-only
         * stores and {@code colom stats} can {@linkplain Stats#writerMetrics show them}.
         */
        public Builder publishStats(boolean publish) {
            publishStats = publish;
            return this;
        }

        /**
         * Whether the store is one that the application can do without after a power failure, as it is not by default.
         * Then nothing is ever synced, whatever the {@link Durability}: not the store, and not its checkpoints or
         * backups. After a power failure, delete them.
         */
        public Builder temporary(boolean temporary) {
            return fileSystem(new LocalFileSystem(!temporary));
        }

        private Builder hook(String keyspace, UnaryOperator<KeyspaceOptions> change) {
            hooks.put(
                    keyspace,
                    change.apply(hooks.getOrDefault(Names.check(keyspace, "keyspace"), KeyspaceOptions.NONE)));
            return this;
        }

        /** For tests, which put a failing disk here. */
        Builder fileSystem(FileSystem replacement) {
            fileSystem = replacement;
            return this;
        }

        /**
         * The options.
         *
         * @throws IllegalArgumentException if they contradict each other
         */
        public Options build() {
            return new Options(this);
        }
    }
}
