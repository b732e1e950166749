/** Lookups and batched inserts through JDBC, beside SQLite and H2. */
@NullMarked
package io.colom.bench.jdbc;

import org.jspecify.annotations.NullMarked;
