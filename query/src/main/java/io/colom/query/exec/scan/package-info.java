/** Reads tables: in parallel, in key order, by seeking, and as samples. */
@NullMarked
package io.colom.query.exec.scan;

import org.jspecify.annotations.NullMarked;
