/** Internal: the subcommands that read, change and look after a store. */
@NullMarked
package io.colom.cli.store;

import org.jspecify.annotations.NullMarked;
