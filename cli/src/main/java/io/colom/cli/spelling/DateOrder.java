package io.colom.cli.spelling;

/** Whether 01/02/2024 starts with its day or its month. */
public enum DateOrder {
    DMY,
    MDY
}
