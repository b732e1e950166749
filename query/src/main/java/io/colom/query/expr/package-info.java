/** Typed expressions, computed a batch at a time. Internal: it may change in any release. */
@NullMarked
package io.colom.query.expr;

import org.jspecify.annotations.NullMarked;
