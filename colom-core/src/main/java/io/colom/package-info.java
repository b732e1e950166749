/**
 * CoLoM, an embedded, ordered key-value store. Start at {@link io.colom.Colom}.
 *
 * <p>Throughout this package, a null argument is refused with a {@link NullPointerException} that names it, and one
 * beyond a limit with an {@link IllegalArgumentException}; neither changes anything. Any use of something that has been
 * closed, or whose store has, throws {@link IllegalStateException}. Failures of the store itself are {@link
 * io.colom.ColomException}s. No call minds an interrupt, or clears one.
 */
@NullMarked
package io.colom;

import org.jspecify.annotations.NullMarked;
