/** Internal. What the cost model predicts, put into tables and charts. Nothing here runs a store. */
@NullMarked
package io.colom.bench.simulation;

import org.jspecify.annotations.NullMarked;
