/** Groups and their aggregates. Internal: it may change in any release. */
@NullMarked
package io.colom.query.group;

import org.jspecify.annotations.NullMarked;
