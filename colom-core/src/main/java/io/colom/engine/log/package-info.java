/** Checksummed records, and the write-ahead log that is made of them. Internal: it may change in any release. */
@NullMarked
package io.colom.engine.log;

import org.jspecify.annotations.NullMarked;
