/** The skip list that takes writes. Internal: it may change in any release. */
@NullMarked
package io.colom.memtable;

import org.jspecify.annotations.NullMarked;
