/** Hash aggregation: groups and their accumulators. Internal: it may change in any release. */
@NullMarked
package io.colom.query.exec.group;

import org.jspecify.annotations.NullMarked;
