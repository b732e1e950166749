/**
 * Presents the engine's tables to the query layer, since neither knows the other. Internal: it may change in any
 * release.
 */
@NullMarked
package io.colom.glue;

import org.jspecify.annotations.NullMarked;
