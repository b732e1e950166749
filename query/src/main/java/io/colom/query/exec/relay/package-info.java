/** The small operators, which pass rows on: filters, unions, limits, series, values and shared rows. */
@NullMarked
package io.colom.query.exec.relay;

import org.jspecify.annotations.NullMarked;
