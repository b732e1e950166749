/** Plans: trees of relational operators whose columns have ids. */
@NullMarked
package io.colom.query.logical;

import org.jspecify.annotations.NullMarked;
