/** Internal. Measures whole stores for the cost model: to fit its curves, and to check what it predicts. */
@NullMarked
package io.colom.bench.calibration;

import org.jspecify.annotations.NullMarked;
