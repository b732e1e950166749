/** The change feed, replicas and followers beside RocksDB's. Internal. */
@NullMarked
package io.colom.bench.feed;

import org.jspecify.annotations.NullMarked;
