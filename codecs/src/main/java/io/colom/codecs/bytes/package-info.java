/**
 * Byte sinks and scanners, and the compression of plain bytes: LZ4, Deflate and FSST. Internal: it may change in any
 * release.
 */
@NullMarked
package io.colom.codecs.bytes;

import org.jspecify.annotations.NullMarked;
