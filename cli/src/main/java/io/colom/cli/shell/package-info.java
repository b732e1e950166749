/** The command that runs SQL: a shell on a terminal, and otherwise a script. */
@NullMarked
package io.colom.cli.shell;

import org.jspecify.annotations.NullMarked;
