/**
 * The shape of the tree, the planning of compactions, and the writing of their output. This package names no run
 * format. Internal: it may change in any release.
 */
@NullMarked
package io.colom.compaction;

import org.jspecify.annotations.NullMarked;
