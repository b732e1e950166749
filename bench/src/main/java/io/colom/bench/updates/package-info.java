/** Counters and transactions beside RocksDB, and many stores on one budget. Internal. */
@NullMarked
package io.colom.bench.updates;

import org.jspecify.annotations.NullMarked;
