/** Lossy codecs for doubles, the bounds on what they lose, and the bandit that chooses among them. */
@NullMarked
package io.colom.codecs.lossy;

import org.jspecify.annotations.NullMarked;
