/** Sorting, in memory and beyond it. */
@NullMarked
package io.colom.query.exec.sort;

import org.jspecify.annotations.NullMarked;
