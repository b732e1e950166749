/** Makes terms: the types of operations, their casts, and rewriting. */
@NullMarked
package io.colom.query.typing;

import org.jspecify.annotations.NullMarked;
