/** Internal: the YCSB core workloads, run on each engine in turn. */
@NullMarked
package io.colom.bench.ycsb;

import org.jspecify.annotations.NullMarked;
