/** Gets, cursors and snapshots. Internal: it may change in any release. */
@NullMarked
package io.colom.engine.read;

import org.jspecify.annotations.NullMarked;
