/**
 * The commit pipeline, admission, the rotation of memtables, bulk loads and changes of keyspaces. Internal: it may
 * change in any release.
 */
@NullMarked
package io.colom.engine.write;

import org.jspecify.annotations.NullMarked;
