/** Internal: what all subcommands share: their streams, their options' types, and their failures. */
@NullMarked
package io.colom.cli.command;

import org.jspecify.annotations.NullMarked;
