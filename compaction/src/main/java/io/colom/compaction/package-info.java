/**
 * The shape of the tree, what to merge next, and the merge. It names no format. Internal: it may change in any release.
 */
@NullMarked
package io.colom.compaction;

import org.jspecify.annotations.NullMarked;
