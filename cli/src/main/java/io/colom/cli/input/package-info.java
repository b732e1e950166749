/** Internal: turns a file, however it was saved, into rows of text cells. It knows nothing of tables. */
@NullMarked
package io.colom.cli.input;

import org.jspecify.annotations.NullMarked;
