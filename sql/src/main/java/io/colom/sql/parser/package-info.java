/** Turns text into syntax trees. The grammar is {@code src/main/javacc/Grammar.jj}. */
@NullMarked
package io.colom.sql.parser;

import org.jspecify.annotations.NullMarked;
