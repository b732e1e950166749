/** Internal: how people write numbers, dates and missing values. */
@NullMarked
package io.colom.cli.spelling;

import org.jspecify.annotations.NullMarked;
