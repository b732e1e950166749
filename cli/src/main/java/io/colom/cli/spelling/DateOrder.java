package io.colom.cli.spelling;

/** Whether 01/02/24 starts with its day, its month or its year. */
public enum DateOrder {
    DMY,
    MDY,
    YMD
}
