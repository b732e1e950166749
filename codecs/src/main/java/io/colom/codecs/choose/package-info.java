/**
 * The writers of columns, and how they choose an encoding: samples, networks and a bandit. Internal: it may change in
 * any release.
 */
@NullMarked
package io.colom.codecs.choose;

import org.jspecify.annotations.NullMarked;
