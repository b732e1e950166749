/**
 * Makes a query's plan, and finds the reading and sorting that it can leave out. Internal: it may change in any
 * release.
 */
@NullMarked
package io.colom.query.optimize;

import org.jspecify.annotations.NullMarked;
