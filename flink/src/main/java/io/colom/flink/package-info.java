/** A state backend for Flink. {@link io.colom.flink.ColomStateBackendFactory} is the way in. */
@NullMarked
package io.colom.flink;

import org.jspecify.annotations.NullMarked;
