/** The change feed: the positions of commits, the files that retain them, and their reading in order. */
@NullMarked
package io.colom.engine.feed;

import org.jspecify.annotations.NullMarked;
