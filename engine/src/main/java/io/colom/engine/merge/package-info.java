/**
 * Flushes and compactions, which merge sorted data into runs, and the choice of the runs' formats. Internal: it may
 * change in any release.
 */
@NullMarked
package io.colom.engine.merge;

import org.jspecify.annotations.NullMarked;
