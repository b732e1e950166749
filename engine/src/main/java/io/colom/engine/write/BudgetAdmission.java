package io.colom.engine.write;

import io.colom.compaction.Tree;
import io.colom.engine.base.Stalls;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.manifest.IndexDefinition;
import io.colom.engine.merge.BudgetPlanner;
import io.colom.engine.merge.LeastSize;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.records.Layout;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds a write back until its table's disk budget has room for it, and refuses it if none can be made. Guarded by the
 * write lock.
 *
 * <p>Rows that are still in a memtable count with an estimate of their size on disk, and are flushed once they are a
 * {@linkplain BudgetPlanner#unitBytes unit} of the budget. The estimate follows the table's last flush, with a margin.
 * Where recoding could not make up for a wrong one, it is their size as rows.
 */
final class BudgetAdmission {
    /** What an entry can take in a section besides its key and value. */
    private static final int BYTES_PER_ENTRY = 8;

    private static final double MARGIN = 1.125;
    private static final int MAX_COMPRESSION = 4;
    private static final int BYTES_PER_FILE = 512;
    private static final int CHECKS_PER_UNIT = 4;

    private final WriteParts parts;
    private final FlushScheduler flushes;
    private final BatchReader reader = new BatchReader();
    private final List<@Nullable Account> accounts = new ArrayList<>();
    private final List<Account> touched = new ArrayList<>();

    /** Some writes to a table and its indexes. */
    private static final class Tally {
        long rows;
        long rowBytes;
        long indexBytes;

        long bytes() {
            return rowBytes + indexBytes;
        }

        void add(Tally other) {
            rows += other.rows;
            rowBytes += other.rowBytes;
            indexBytes += other.indexBytes;
        }

        void clear() {
            rows = 0;
            rowBytes = 0;
            indexBytes = 0;
        }

        /** Estimates its size on disk from that of a flushed row, which may be infinite for unknown. */
        long estimate(double bytesPerRow) {
            double encoded = rows == 0 ? 0 : MARGIN * bytesPerRow * (double) rows;
            return indexBytes + Math.clamp((long) encoded, rowBytes / MAX_COMPRESSION, rowBytes);
        }
    }

    /** What one table has in the memtables, and in the batch that is being admitted. */
    private static final class Account {
        KeyspaceConfig table;
        final Tally batch = new Tally();
        Tally active = new Tally();
        Tally before = new Tally();

        @Nullable
        Memtable activeMemtable;

        @Nullable
        Memtable memtableBefore;

        /** The bytes of rows that may be written before the budget is looked at again. */
        long creditBytes;

        /** The state in which no room could be made, so that a refusal need not try again. */
        List<Object> refusedIn = List.of();

        Account(KeyspaceConfig table) {
            this.table = table;
        }

        void turnTo(Memtable memtable) {
            if (!memtable.equals(activeMemtable)) {
                memtableBefore = activeMemtable;
                before = active;
                activeMemtable = memtable;
                active = new Tally();
            }
        }
    }

    BudgetAdmission(WriteParts parts, FlushScheduler flushes) {
        this.parts = parts;
        this.flushes = flushes;
    }

    /**
     * Returns once the tables of a batch have room for it. Deletions need none. A replica must take what its primary
     * took, so it only waits.
     */
    void admit(Batch batch) {
        KeyspaceConfigs configs = parts.catalog().configs();
        if (!configs.hasBudgets) {
            return;
        }
        try {
            for (reader.over(batch.array(), 0, batch.sizeBytes()); reader.next(); ) {
                if (reader.kind().hasValue()) {
                    count(configs);
                }
            }
            for (int i = 0; i < touched.size(); i++) {
                Account account = touched.get(i);
                if (account.creditBytes < account.batch.bytes()) {
                    review(account, batch);
                }
            }
            for (int i = 0; i < touched.size(); i++) {
                Account account = touched.get(i);
                account.turnTo(parts.versions().current().active);
                account.active.add(account.batch);
                account.creditBytes -= account.batch.bytes();
            }
        } finally {
            for (int i = 0; i < touched.size(); i++) {
                touched.get(i).batch.clear();
            }
            touched.clear();
        }
    }

    private void count(KeyspaceConfigs configs) {
        KeyspaceConfig written = configs.of(reader.keyspace);
        IndexDefinition index = written.definition.index();
        KeyspaceConfig table = index == null ? written : configs.find(index.table());
        if (table == null || table.diskBudget() == 0) {
            return;
        }
        Account account = accountOf(table);
        if (account.batch.bytes() == 0) {
            touched.add(account);
        }
        int bytes = reader.keyEnd - reader.key + reader.valueEnd - reader.value + BYTES_PER_ENTRY;
        if (index == null) {
            account.batch.rows++;
            account.batch.rowBytes += bytes;
        } else {
            account.batch.indexBytes += bytes;
        }
    }

    private Account accountOf(KeyspaceConfig table) {
        while (accounts.size() <= table.id) {
            accounts.add(null);
        }
        Account account = accounts.get(table.id);
        if (account == null) {
            account = new Account(table);
            accounts.set(table.id, account);
        } else if (!account.table.equals(table)) {
            account.table = table;
            account.creditBytes = 0;
        }
        return account;
    }

    private void review(Account account, Batch batch) {
        long budget = account.table.diskBudget();
        long unit = BudgetPlanner.unitBytes(budget);
        if (roomAfterBatch(account) < 0) {
            parts.stalls().during(Stalls.Cause.MERGES, () -> makeRoom(account, batch));
        }
        if (account.active.estimate(bytesPerRow(account)) >= unit) {
            flushes.requestFlush();
        }
        long room = Math.clamp(roomAfterBatch(account), 0, unit / CHECKS_PER_UNIT);
        long estimate = Math.max(1, account.batch.estimate(bytesPerRow(account)));
        account.creditBytes =
                account.batch.bytes() + (long) ((double) room * (double) account.batch.bytes() / (double) estimate);
    }

    private double bytesPerRow(Account account) {
        return parts.compactor().budgets.bytesPerRow(account.table);
    }

    /** The room that the batch would leave, less some for what a file takes besides its rows. */
    private long roomAfterBatch(Account account) {
        Version version = parts.versions().current();
        account.turnTo(version.active);
        double bytesPerRow = bytesPerRow(account);
        boolean isFlushing = version.flushing != null && version.flushing.equals(account.memtableBefore);
        return roomIn(version, account.table)
                - (isFlushing ? account.before.estimate(bytesPerRow) : 0)
                - account.active.estimate(bytesPerRow)
                - account.batch.estimate(bytesPerRow);
    }

    private long roomIn(Version version, KeyspaceConfig table) {
        return table.diskBudget()
                - Math.max(BYTES_PER_FILE, BudgetPlanner.unitBytes(table.diskBudget()) / CHECKS_PER_UNIT)
                - BudgetPlanner.usedBytes(version, parts.catalog().configs(), table.id);
    }

    private void makeRoom(Account account, Batch batch) {
        KeyspaceConfig table = account.table;
        parts.flusher().helpToFlush();
        if (!stateOf(table).equals(account.refusedIn)) {
            parts.compactor().budgets.shrink(table.id, () -> roomAfterBatch(account) >= 0);
            if (roomAfterBatch(account) < 0) {
                flushes.flush();
                parts.compactor().budgets.shrinkAtAnyCost(table.id, () -> roomAfterBatch(account) >= 0);
            }
        }
        if (roomAfterBatch(account) >= 0 || parts.changes().state().replica()) {
            return;
        }
        account.refusedIn = stateOf(table);
        // The batch may still fit once it is encoded and recoded.
        Version version = parts.versions().pin();
        try {
            Layout layout = Objects.requireNonNull(table.definition.layout());
            LeastSize least = new LeastSize(layout);
            boolean isLarge = account.batch.bytes() > BudgetPlanner.unitBytes(table.diskBudget());
            long lacking = !isLarge
                    ? 0
                    : account.batch.indexBytes
                            + BatchSizer.leastBytes(batch, table.id, layout, least)
                            - roomIn(version, table);
            if (!isLarge || !least.canFree(version.tree(table.id).files(), lacking)) {
                throw refusal(
                        table, BudgetPlanner.usedBytes(version, parts.catalog().configs(), table.id), "write");
            }
        } finally {
            parts.versions().unpin(version);
        }
    }

    /** All on which it depends whether room can be made in a table. */
    private List<Object> stateOf(KeyspaceConfig table) {
        Version version = parts.versions().current();
        return List.of(
                table,
                version.tree(table.id),
                BudgetPlanner.usedBytes(version, parts.catalog().configs(), table.id),
                version.active.lastSequence(table.id),
                Math.min(
                        parts.sequences().oldestSnapshot(),
                        version.tree(table.id).files().stream()
                                .mapToLong(RunFile::greatestSequence)
                                .max()
                                .orElse(0)));
    }

    /** Throws unless recoding could bring a table within its budget after a load. One that only deletes always may. */
    static void checkLoad(WriteParts parts, LoadedRun load, List<LoadedRun> all) {
        KeyspaceConfigs configs = parts.catalog().configs();
        KeyspaceConfig table = load.createsTable() ? load.target() : configs.of(load.target().id);
        if (table.diskBudget() == 0
                || load.files().stream()
                        .allMatch(file ->
                                file.summary().entries() == file.summary().tombstones())) {
            return;
        }
        Version version = parts.versions().pin();
        try {
            List<RunFile> files = new ArrayList<>(load.files());
            long used = 0;
            long added = Tree.sizeBytes(files);
            if (!load.createsTable()) {
                used = BudgetPlanner.usedBytes(version, configs, table.id);
                files.addAll(version.tree(table.id).files());
            }
            for (LoadedRun other : all) {
                IndexDefinition index = other.target().definition.index();
                added += index != null && index.table() == table.id ? Tree.sizeBytes(other.files()) : 0;
            }
            Layout layout = Objects.requireNonNull(table.definition.layout());
            if (!new LeastSize(layout).canFree(files, used + added - table.diskBudget())) {
                throw refusal(table, used, "load");
            }
        } finally {
            parts.versions().unpin(version);
        }
    }

    private static StoreFailure refusal(KeyspaceConfig table, long usedBytes, String what) {
        boolean isLossy = Objects.requireNonNull(table.definition.layout()).isLossy();
        return new StoreFailure(
                "table '" + table.name + "' cannot take this " + what + " within its disk budget of "
                        + table.diskBudget() + " bytes, of which it uses " + usedBytes + ": "
                        + (isLossy
                                ? "its lossy columns cannot be made small enough within their greatest errors. Raise"
                                        + " the budget or an error, or delete rows"
                                : "it has no lossy column. Raise the budget, make a column lossy, or delete rows"),
                null);
    }
}
