package io.colom.query.exec;

import io.colom.engine.Store;
import io.colom.engine.scan.TableScan;

/** A table at the present or at a snapshot, as far as queries need it. */
public interface QuerySource {
    Store store();

    /** Pins what the table holds now, or held at the snapshot. */
    TableScan scan();

    /** Turns what the engine throws into what the API promises. */
    RuntimeException translate(Throwable thrown);

    /** What the API promises for a row that does not decode. */
    RuntimeException damageTo(byte[] key, byte[] value, RuntimeException cause);
}
