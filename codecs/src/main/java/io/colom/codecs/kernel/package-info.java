/**
 * The loops that have a vector and a portable form, their warm-up, and selections of rows. Internal: it may change in
 * any release.
 */
@NullMarked
package io.colom.codecs.kernel;

import org.jspecify.annotations.NullMarked;
