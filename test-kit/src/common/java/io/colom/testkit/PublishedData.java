package io.colom.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Data sets whose licences keep them out of the repository. */
public final class PublishedData {
    private static final String VARIABLE = "COLOM_TEST_DATA";

    /** Where the data is looked for if the variable is not set: beside the checkout. Tests run in a module's folder. */
    private static final String DEFAULT_FOLDER = "../../shared/data";

    private PublishedData() {}

    /** The gzipped file of a data set. The test is skipped if no folder is named and the default one is absent. */
    public static Path file(String name) {
        String named = System.getenv(VARIABLE);
        assumeTrue(
                named != null || Files.isDirectory(Path.of(DEFAULT_FOLDER)),
                "needs " + name + ".gz in ../shared/data, or in the folder that " + VARIABLE + " names");
        return Path.of(named == null ? DEFAULT_FOLDER : named, name + ".gz");
    }
}
