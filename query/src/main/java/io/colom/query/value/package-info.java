/** The types and values of queries, and what SQL does to one value. Internal: it may change in any release. */
@NullMarked
package io.colom.query.value;

import org.jspecify.annotations.NullMarked;
