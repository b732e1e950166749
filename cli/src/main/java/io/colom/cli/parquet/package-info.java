/** Reads and writes Parquet files, with their values as the Java classes of a table. */
@NullMarked
package io.colom.cli.parquet;

import org.jspecify.annotations.NullMarked;
