/** What a query needs of a store: batches of columns, threads and memory. Internal: it may change in any release. */
@NullMarked
package io.colom.query.source;

import org.jspecify.annotations.NullMarked;
