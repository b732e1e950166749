/** Typed expressions, computed a batch at a time. Internal: it may change in any release. */
@NullMarked
package io.colom.query.term;

import org.jspecify.annotations.NullMarked;
