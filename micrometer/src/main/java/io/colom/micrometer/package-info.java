/** A store's metrics in Micrometer. */
@NullMarked
package io.colom.micrometer;

import org.jspecify.annotations.NullMarked;
