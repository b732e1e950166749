/** The manifest, which says which files and keyspaces make up a store. Internal: it may change in any release. */
@NullMarked
package io.colom.engine.manifest;

import org.jspecify.annotations.NullMarked;
