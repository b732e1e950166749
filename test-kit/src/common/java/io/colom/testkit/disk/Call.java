package io.colom.testkit.disk;

import java.nio.file.Path;

/** One call to a {@link MemoryFileSystem}. */
public record Call(Operation operation, Path path) {
    /** Whether it is this operation, on a file whose name holds this text. */
    public boolean is(Operation expected, String partOfName) {
        return operation == expected && String.valueOf(path.getFileName()).contains(partOfName);
    }

    @Override
    public String toString() {
        return operation + " " + path;
    }
}
