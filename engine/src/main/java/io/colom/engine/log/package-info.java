/**
 * Checksummed records, the write-ahead log that is made of them, and the batches that it holds. Internal: it may change
 * in any release.
 */
@NullMarked
package io.colom.engine.log;

import org.jspecify.annotations.NullMarked;
