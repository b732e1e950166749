/** The registries of scalar, aggregate, window and table functions. */
@NullMarked
package io.colom.query.function;

import org.jspecify.annotations.NullMarked;
