/** Rewrites plans: decorrelation, the placing of filters, and the order of joins. */
@NullMarked
package io.colom.query.optimize;

import org.jspecify.annotations.NullMarked;
