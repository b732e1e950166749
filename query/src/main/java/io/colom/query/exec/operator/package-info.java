/** What all operators share: rounds, readers, sinks and threads. */
@NullMarked
package io.colom.query.exec.operator;

import org.jspecify.annotations.NullMarked;
