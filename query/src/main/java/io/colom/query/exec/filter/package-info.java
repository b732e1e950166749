/** Conditions as filters of encoded columns. Internal: it may change in any release. */
@NullMarked
package io.colom.query.exec.filter;

import org.jspecify.annotations.NullMarked;
