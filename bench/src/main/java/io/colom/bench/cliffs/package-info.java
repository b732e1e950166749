/** Internal: benchmarks that set a hard use of a store against an easy one that does the same useful work. */
@NullMarked
package io.colom.bench.cliffs;

import org.jspecify.annotations.NullMarked;
