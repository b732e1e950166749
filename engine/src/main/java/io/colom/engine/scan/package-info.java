/**
 * Reads a table as batches of columns, each with a mask of the rows that are live. Internal: it may change in any
 * release.
 */
@NullMarked
package io.colom.engine.scan;

import org.jspecify.annotations.NullMarked;
