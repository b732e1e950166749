/** The YCSB binding. Name {@link io.colom.ycsb.ColomClient} as the database of {@code site.ycsb.Client}. */
@NullMarked
package io.colom.ycsb;

import org.jspecify.annotations.NullMarked;
