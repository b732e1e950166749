package io.colom.glue;

import io.colom.engine.store.Store;
import io.colom.query.source.BatchSource;

/**
 * The engine's side of one table, at the present, at a snapshot or in a transaction, and the way from its failures to
 * the API's.
 */
public interface TableAccess {
    Store store();

    /** Pins what the table holds now, or what the snapshot or the transaction sees of it. */
    BatchSource pin();

    /** Turns what the engine throws into what the API promises. */
    RuntimeException translate(Throwable thrown);

    /** The exception that the API promises for a row that does not decode. */
    RuntimeException damageTo(byte[] key, byte[] value, RuntimeException cause);
}
