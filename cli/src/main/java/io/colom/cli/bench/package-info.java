/** Internal: the subcommands that run benchmarks and the cost model. */
@NullMarked
package io.colom.cli.bench;

import org.jspecify.annotations.NullMarked;
