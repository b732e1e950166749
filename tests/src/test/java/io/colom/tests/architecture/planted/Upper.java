package io.colom.tests.architecture.planted;

import io.colom.tests.architecture.planted.below.Lower;

/** One half of a cycle that is planted to show that cycles are found. */
public record Upper(Lower lower) {}
