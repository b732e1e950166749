/** Hash, merge and partitioned joins. */
@NullMarked
package io.colom.query.exec.join;

import org.jspecify.annotations.NullMarked;
