/** Internal: finds and reads what is sound in a damaged store. */
@NullMarked
package io.colom.engine.repair;

import org.jspecify.annotations.NullMarked;
