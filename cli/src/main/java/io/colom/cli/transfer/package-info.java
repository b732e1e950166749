/** Internal: import and export: gives cells their types, and writes typed rows as text. */
@NullMarked
package io.colom.cli.transfer;

import org.jspecify.annotations.NullMarked;
