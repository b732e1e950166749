package io.colom.query.syntax;

/** The name of a function that is called, and the words that modify the call. */
public record FunctionName(Name name, boolean distinct, boolean ignoresNulls) {}
