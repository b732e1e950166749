/** Queries as they were written, before any name or type is checked. Internal: it may change in any release. */
@NullMarked
package io.colom.query.syntax;

import org.jspecify.annotations.NullMarked;
