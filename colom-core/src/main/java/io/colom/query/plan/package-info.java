/** Checks names and types, and turns a query into a plan. Internal: it may change in any release. */
@NullMarked
package io.colom.query.plan;

import org.jspecify.annotations.NullMarked;
