package io.colom.cli.bench;

import io.colom.cli.command.CommandException;
import io.colom.cost.Profile;
import io.colom.cost.ProfileText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads the profile that an option names. */
final class ProfileFile {
    private ProfileFile() {}

    /** Given no file, the built-in profile. */
    static Profile read(@Nullable Path file) throws IOException {
        if (file == null) {
            return Profile.builtIn();
        }
        if (Files.isDirectory(file)) {
            throw new CommandException(file + " is a folder, not a profile");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return ProfileText.parse(in.readNBytes(ProfileText.MAX_BYTES + 1));
        } catch (IllegalArgumentException e) {
            throw new CommandException(file + " is not a sound profile: " + e.getMessage());
        }
    }
}
