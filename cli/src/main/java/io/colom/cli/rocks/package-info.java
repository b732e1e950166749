/** Internal: copies a RocksDB folder into a new store. */
@NullMarked
package io.colom.cli.rocks;

import org.jspecify.annotations.NullMarked;
