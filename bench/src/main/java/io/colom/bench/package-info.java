/** Internal: what all benchmarks share, from the engines to the JVMs that run them. */
@NullMarked
package io.colom.bench;

import org.jspecify.annotations.NullMarked;
