package io.colom.cli;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.Properties;
import picocli.CommandLine.IVersionProvider;

/** What {@code --version} prints. The build writes the number into a resource. */
final class ReleaseVersion implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
        Properties properties = new Properties();
        try (InputStream in = Objects.requireNonNull(ReleaseVersion.class.getResourceAsStream("version.properties"))) {
            properties.load(in);
        }
        return new String[] {"colom " + properties.getProperty("version")};
    }
}
