/** VEST against SSTable, on single runs, without the store around them. Internal: it may change in any release. */
@NullMarked
package io.colom.bench.formats;

import org.jspecify.annotations.NullMarked;
