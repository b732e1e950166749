/** The memory budget and the cache that lives on what it has to spare. Internal: it may change in any release. */
@NullMarked
package io.colom.run.memory;

import org.jspecify.annotations.NullMarked;
