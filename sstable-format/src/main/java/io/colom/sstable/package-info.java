/** The row format. Internal: it may change in any release. */
@NullMarked
package io.colom.sstable;

import org.jspecify.annotations.NullMarked;
