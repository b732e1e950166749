/**
 * The store behind the public API: write path, read path, recovery and background work. Internal: it may change in any
 * release.
 */
@NullMarked
package io.colom.engine;

import org.jspecify.annotations.NullMarked;
