/** Conditions, as key ranges and as filters of encoded columns. Internal: it may change in any release. */
@NullMarked
package io.colom.query.filter;

import org.jspecify.annotations.NullMarked;
