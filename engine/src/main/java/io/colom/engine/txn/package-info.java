/**
 * Writes that depend on reads: transactions, atomic updates of a key, and the limits on operands. Internal: it may
 * change in any release.
 */
@NullMarked
package io.colom.engine.txn;

import org.jspecify.annotations.NullMarked;
