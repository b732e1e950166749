/** What queries take from the memory budget. Internal: it may change in any release. */
@NullMarked
package io.colom.query.memory;

import org.jspecify.annotations.NullMarked;
