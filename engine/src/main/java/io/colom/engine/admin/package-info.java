/** Backups, checkpoints, repair and the inspection of files. Internal: it may change in any release. */
@NullMarked
package io.colom.engine.admin;

import org.jspecify.annotations.NullMarked;
