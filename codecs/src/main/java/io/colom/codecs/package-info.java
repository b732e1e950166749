/** Column encodings and the kernels that search them. Internal: it may change in any release. */
@NullMarked
package io.colom.codecs;

import org.jspecify.annotations.NullMarked;
