package io.colom.cli.command;

import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Parses an option that must be a positive number. */
public final class Count implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
        long count = text.matches("\\d{1,10}") ? Long.parseLong(text) : 0;
        if (count < 1 || count > Integer.MAX_VALUE) {
            throw new TypeConversionException("'" + text + "' is not a whole number from 1 to " + Integer.MAX_VALUE);
        }
        return (int) count;
    }
}
