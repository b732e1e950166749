/**
 * A typed row as bytes: the layouts of tables, order-preserving keys, and values. Internal: it may change in any
 * release.
 */
@NullMarked
package io.colom.records;

import org.jspecify.annotations.NullMarked;
