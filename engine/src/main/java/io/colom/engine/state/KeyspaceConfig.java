package io.colom.engine.state;

import io.colom.compaction.CleanupRules;
import io.colom.engine.base.KeyspaceOptions;
import io.colom.engine.base.Lifetimes;
import io.colom.engine.base.MergeOperators;
import io.colom.engine.base.StoreClock;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.records.Layout;
import io.colom.records.TimeColumn;
import io.colom.run.Aging;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.MergeFunction;
import io.colom.run.Owner;
import io.colom.run.WriteOptions;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The configuration by which one keyspace or table is read, written and compacted: its stored definition, and what the
 * store's options add.
 */
public final class KeyspaceConfig {
    public final int id;
    public final String name;
    public final KeyspaceDefinition definition;
    final KeyspaceOptions keyspaceOptions;
    public final Aging aging;
    public final OperandSummaries summaries;

    /** Whether operands can make a key ever larger, as appending does and an application's operator may. */
    public final boolean limitsOperands;

    /** The ids of a table's NOT NULL columns outside its key. */
    public final List<Integer> requiredFields;

    private final @Nullable MergeFunction operator;
    private final StoreClock clock;
    private volatile long clockStopsAt = Long.MAX_VALUE;

    /** When the application last asked for what has expired to be removed. */
    private volatile long vouchedMillis = Long.MIN_VALUE;

    public KeyspaceConfig(String name, KeyspaceDefinition definition, StoreSettings settings) {
        this.name = name;
        this.definition = definition;
        id = definition.id();
        keyspaceOptions = definition.isDerived() ? KeyspaceOptions.NONE : settings.optionsOf(name);
        requiredFields = definition.layout() == null
                ? List.of()
                : Arrays.stream(definition.layout().requiredIds()).boxed().toList();
        aging = definition.aging();
        clock = settings.clock();
        summaries = new OperandSummaries(settings.resources().budget());
        if (definition.layout() != null) {
            operator = MergeOperators.updating(definition.layout());
        } else {
            operator = keyspaceOptions.operator() == null
                    ? MergeOperators.named(definition.operator())
                    : keyspaceOptions.operator();
        }
        limitsOperands = operator == null ? !definition.operator().isEmpty() : MergeOperators.mayGrow(operator);
    }

    public KeyspaceDefinition definition() {
        return definition;
    }

    /** Whether this is a table whose rows expire by a column outside the key. An operand there would have no time. */
    private boolean agesByValue() {
        TimeColumn column = aging.column();
        return column != null && !column.isInKey();
    }

    /** Whether this is a table that has, or has had, a lossy column. */
    public boolean isLossy() {
        Layout layout = definition.layout();
        return layout != null && layout.isLossy();
    }

    /** The bytes that a table's files may take, or zero for any number. */
    public long diskBudget() {
        Layout layout = definition.layout();
        return layout == null ? 0 : layout.diskBudget();
    }

    /**
     * Whether all levels are written as VEST, whatever the policy says: only columns can be recoded, or are small
     * enough.
     */
    public boolean staysInColumns() {
        return isLossy() || diskBudget() > 0;
    }

    /**
     * Whether an update of a row is written as a put. An operand would have no time to age by; and above a lossy
     * column, what readers have made of it would not follow a recoding.
     */
    public boolean foldsUpdates() {
        return agesByValue() || isLossy();
    }

    /** Whether an update of a row must read that: to leave no null where none may be, or to be written as a put. */
    boolean updatesNeedRow() {
        return !requiredFields.isEmpty() || foldsUpdates();
    }

    /** The time against which a read tests expiries, given its transaction's time or {@link StoreClock#NOW}. */
    public long timeOfRead(long millis) {
        return Math.min(millis == StoreClock.NOW ? clock.millis() : millis, clockStopsAt);
    }

    /** Lets compactions remove what has expired by a time, however far that is ahead of the trusted one. */
    public void vouchFor(long millis) {
        vouchedMillis = Math.max(millis, clock.millis() < vouchedMillis ? millis : vouchedMillis);
    }

    /**
     * The time by which flushes and compactions remove expired entries. It lags behind a jump of the clock and behind
     * open transactions, except while this configuration is being replaced: all that has expired under it must then go.
     */
    public long nowMillis() {
        if (clockStopsAt != Long.MAX_VALUE) {
            return clockStopsAt;
        }
        if (clock.millis() < vouchedMillis) {
            vouchedMillis = Long.MIN_VALUE; // The clock has been set back, so its next jump is a new one.
        }
        long removal = clock.removalMillis(vouchedMillis);
        return aging.column() == null ? removal : Math.min(removal, clock.rowLimitMillis());
    }

    /** Lets just so much expire under this configuration, which is about to be replaced, as has by a time. */
    public void stopClock(long millis) {
        clockStopsAt = millis;
    }

    /** The time as of which this configuration would be replaced now. */
    public long timeOfChange() {
        long stopped = clockStopsAt;
        return stopped == Long.MAX_VALUE ? clock.millis() : stopped;
    }

    public void restartClock() {
        clockStopsAt = Long.MAX_VALUE;
    }

    /** The expiry of a put or an operand that is written now, given its lifetime as {@link Lifetimes} encodes it. */
    public long expiryOf(long lifetime, long nowMillis) {
        boolean inherits = lifetime == Lifetimes.OF_KEYSPACE && definition.layout() == null;
        return Lifetimes.toExpiry(inherits ? definition.lifeMillis() : lifetime, nowMillis);
    }

    public void checkOperand(int length) {

        if (operator != null) {
            operator.checkOperand(length);
        } else if (definition.operator().isEmpty()) {
            throw new IllegalStateException("keyspace '" + name
                    + "' has no merge operator: give it one in the options, or with Colom.keyspace");
        }
    }

    /** Whether a row that is not stored yet is past its table's retention already. */
    public boolean isTooOld(byte[] key, byte[] value, long nowMillis) {
        return timeOf(key, value) <= aging.cutoff(nowMillis);
    }

    /** Gives a value that is not stored yet, or null if it is absent or a row that {@link #isTooOld}. */
    public byte @Nullable [] ifLive(byte[] key, byte @Nullable [] value, long nowMillis) {
        return value != null && aging.column() != null && isTooOld(key, value, timeOfRead(nowMillis)) ? null : value;
    }

    /** The time in a row's column that its table's retention goes by. */
    public long timeOf(byte[] key, byte[] value) {
        Entry entry = new Entry();
        entry.key = key;
        entry.keyLength = key.length;
        return aging.timeOf(entry, ArrayValue.of(value));
    }

    public @Nullable MergeFunction operatorIfAtHand() {
        return operator;
    }

    /** The merge operator, for a read that has met an operand. Throws if the options lack it. */
    public MergeFunction operator() {
        if (operator == null) {
            throw new StoreFailure.NoOperator("a value of keyspace '" + name + "' needs its merge operator"
                    + (definition.operator().isEmpty() ? "" : " '" + definition.operator() + "'")
                    + ", which the options lack");
        }
        return operator;
    }

    /**
     * The cleanup rules for a flush or a compaction that starts now. The compaction filter applies only if
     * {@code filters} is true, which it is not for a flush.
     */
    public CleanupRules cleanup(boolean filters, Consumer<RuntimeException> failures) {
        return new CleanupRules(
                aging, aging.cutoff(nowMillis()), operator, filters ? keyspaceOptions.filter() : null, failures);
    }

    public WriteOptions writeOptions(WriteOptions ofStore) {
        // The files of an index name no owner, so that a repair without the manifest takes them for no keyspace's.
        Owner owner = new Owner(definition.isDerived() ? "" : name, definition.layout());
        WriteOptions options = ofStore.forKeyspace(owner, aging, keyspaceOptions.prefixBytes());
        // A filter takes more for each row than a recoded value does.
        return diskBudget() > 0 ? options.withoutFilter() : options;
    }
}
