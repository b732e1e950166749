/** The columnar format. Internal: it may change in any release. */
@NullMarked
package io.colom.vest;

import org.jspecify.annotations.NullMarked;
