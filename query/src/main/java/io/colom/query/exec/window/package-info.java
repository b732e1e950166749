/** Window functions. */
@NullMarked
package io.colom.query.exec.window;

import org.jspecify.annotations.NullMarked;
