/** Internal: the figures of a comparison, gathered over rounds and shown beside a peer's. */
@NullMarked
package io.colom.bench.score;

import org.jspecify.annotations.NullMarked;
