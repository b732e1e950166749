package io.colom.cli.command;

import java.nio.file.Path;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Refuses the empty path, which an unset shell variable gives, and which would mean the working directory. */
public final class Folder implements ITypeConverter<Path> {
    @Override
    public Path convert(String text) {
        if (text.isEmpty()) {
            throw new TypeConversionException("the folder's name is empty");
        }
        return Path.of(text);
    }
}
