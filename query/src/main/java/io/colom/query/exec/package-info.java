/** Runs a plan: scans, sorts and their threads. Internal: it may change in any release. */
@NullMarked
package io.colom.query.exec;

import org.jspecify.annotations.NullMarked;
