package io.colom.run;

import java.nio.file.Path;

/** A sound file in a format, or a version of one, that this release does not know. */
public final class NewerFormatException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public NewerFormatException(Path file, String what) {
        super(file + " was written by a newer release of CoLoM: " + what);
    }

    public static void checkVersion(Path file, int found, int newestKnown) {
        if (Integer.compareUnsigned(found, newestKnown) > 0) {
            throw new NewerFormatException(
                    file,
                    "it has format version " + Integer.toUnsignedString(found) + ", and this release reads up to "
                            + newestKnown);
        }
    }
}
