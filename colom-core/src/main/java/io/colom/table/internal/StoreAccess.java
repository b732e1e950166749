package io.colom.table.internal;

import io.colom.Transaction;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.store.Store;
import io.colom.engine.txn.OptimisticTransaction;
import io.colom.table.RowLoad;
import java.util.List;
import java.util.function.Predicate;

/** What {@link Database} needs of a store, and the public classes keep to themselves. */
public interface StoreAccess {
    Store store();

    /** Turns what the engine throws into what the API promises. */
    RuntimeException translate(Throwable thrown);

    StoredTable open(String name);

    /** The names of all that passes a test, sorted. */
    List<String> names(Predicate<KeyspaceDefinition> test);

    /** Starts a load that creates its table when it commits. */
    RowLoad loadNew(String name, KeyspaceDefinition table);

    Transaction begin();

    OptimisticTransaction attemptOf(Transaction transaction);
}
