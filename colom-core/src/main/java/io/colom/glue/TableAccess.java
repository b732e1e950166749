package io.colom.glue;

import io.colom.engine.scan.TableScan;
import io.colom.engine.store.Store;

/** The engine's side of one table, at the present or at a snapshot, and the way from its failures to the API's. */
public interface TableAccess {
    Store store();

    /** Pins what the table holds now, or held at the snapshot. */
    TableScan scan();

    /** Turns what the engine throws into what the API promises. */
    RuntimeException translate(Throwable thrown);

    /** The exception that the API promises for a row that does not decode. */
    RuntimeException damageTo(byte[] key, byte[] value, RuntimeException cause);
}
