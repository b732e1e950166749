/** Turns syntax into plans, and checks names and types. */
@NullMarked
package io.colom.query.bind;

import org.jspecify.annotations.NullMarked;
