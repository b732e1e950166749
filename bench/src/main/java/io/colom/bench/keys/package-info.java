/** Internal: benchmarks of plain puts, gets and seeks on small entries. */
@NullMarked
package io.colom.bench.keys;

import org.jspecify.annotations.NullMarked;
