/**
 * What an open store consists of: versions, sequence numbers, the catalog and open handles. Internal: it may change in
 * any release.
 */
@NullMarked
package io.colom.engine.state;

import org.jspecify.annotations.NullMarked;
