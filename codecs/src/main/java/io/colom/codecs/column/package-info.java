/**
 * The encodings of columns, and the filters and aggregates that work on them without decoding. Internal: it may change
 * in any release.
 */
@NullMarked
package io.colom.codecs.column;

import org.jspecify.annotations.NullMarked;
