/**
 * What a query is to compute: its plan, conditions, key ranges and aggregates. Internal: it may change in any release.
 */
@NullMarked
package io.colom.query.logical;

import org.jspecify.annotations.NullMarked;
