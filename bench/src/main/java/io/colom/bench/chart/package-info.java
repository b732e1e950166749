/** Internal. Reports as one HTML file with charts, which Apache ECharts draws in the browser. */
@NullMarked
package io.colom.bench.chart;

import org.jspecify.annotations.NullMarked;
