/**
 * Typed tables: keyspaces with a schema, which share their store's log, batches and snapshots. Start at {@link
 * io.colom.Colom#table(String, Schema)}. The rules of {@link io.colom} on nulls, closing and failures hold here too.
 */
@NullMarked
package io.colom.table;

import org.jspecify.annotations.NullMarked;
