/**
 * The seam through which every file is touched, and its real implementation. Internal: it may change in any release.
 */
@NullMarked
package io.colom.run.fs;

import org.jspecify.annotations.NullMarked;
