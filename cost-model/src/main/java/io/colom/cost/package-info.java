/** Internal. The cost model, which is arithmetic only. Start at {@link io.colom.cost.CostModel}. */
@NullMarked
package io.colom.cost;

import org.jspecify.annotations.NullMarked;
