/** The JDBC driver: {@link io.colom.jdbc.ColomDriver} for URLs, and {@link io.colom.jdbc.ColomDataSource}. */
@NullMarked
package io.colom.jdbc;

import org.jspecify.annotations.NullMarked;
