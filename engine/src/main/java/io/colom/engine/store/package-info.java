/** The wiring of a store's parts, and its opening and recovery. Internal: it may change in any release. */
@NullMarked
package io.colom.engine.store;

import org.jspecify.annotations.NullMarked;
