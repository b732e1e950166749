package io.colom.tests.architecture.planted.below;

import io.colom.tests.architecture.planted.Upper;

/** The other half of the planted cycle. */
public record Lower(Upper upper) {}
