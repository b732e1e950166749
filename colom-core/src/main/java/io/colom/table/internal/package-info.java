/** Tables, as a layer over keyspaces. Internal: it may change in any release. */
@NullMarked
package io.colom.table.internal;

import org.jspecify.annotations.NullMarked;
