/**
 * What a sorted run is: entries, cursors, and the file skeleton that every format fills. Internal: it may change in any
 * release.
 */
@NullMarked
package io.colom.run;

import org.jspecify.annotations.NullMarked;
