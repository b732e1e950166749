/** Checks names and types, and turns syntax into typed expressions. Internal: it may change in any release. */
@NullMarked
package io.colom.query.bind;

import org.jspecify.annotations.NullMarked;
