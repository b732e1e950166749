/** Whole suites of queries, beside DuckDB: TPC-H, and thirty on a table of web events. */
@NullMarked
package io.colom.bench.suites;

import org.jspecify.annotations.NullMarked;
