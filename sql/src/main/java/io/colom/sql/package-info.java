/** Queries of one table, written as SQL. Start at {@link io.colom.sql.Sql}. */
@NullMarked
package io.colom.sql;

import org.jspecify.annotations.NullMarked;
