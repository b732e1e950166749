/**
 * What every part of the engine uses: health, settings, shared resources, limits and events. Internal: it may change in
 * any release.
 */
@NullMarked
package io.colom.engine.base;

import org.jspecify.annotations.NullMarked;
