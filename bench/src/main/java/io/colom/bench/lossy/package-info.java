/** The benchmark of lossy columns: error against space, and the cost of a disk budget to a writer. */
@NullMarked
package io.colom.bench.lossy;

import org.jspecify.annotations.NullMarked;
