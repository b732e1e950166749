/** Internal: the {@code colom} command. */
@NullMarked
package io.colom.cli;

import org.jspecify.annotations.NullMarked;
