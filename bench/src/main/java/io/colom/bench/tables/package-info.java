/** Internal: benchmarks of tables on TPC-H's lineitem, beside DuckDB and RocksDB. */
@NullMarked
package io.colom.bench.tables;

import org.jspecify.annotations.NullMarked;
