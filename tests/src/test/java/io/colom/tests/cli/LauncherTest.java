package io.colom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.command.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher in a small checkout, with scripts in place of Maven and the JDK. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs a POSIX shell")
class LauncherTest {
    private static final Path PROJECT = Path.of("..");
    private static final String BUILT = "colom: building\nMaven's output\n";

    @TempDir
    Path dir;

    private Path checkout;
    private Path source;

    @BeforeEach
    void makeACheckout() throws IOException {
        checkout = Files.createDirectories(dir.resolve("a checkout"));
        Files.createDirectories(checkout.resolve("scripts"));
        for (String script : List.of("colom", "scripts/find-jdk.sh", "scripts/launch.sh")) {
            Files.copy(PROJECT.resolve(script), checkout.resolve(script), StandardCopyOption.COPY_ATTRIBUTES);
        }
        write(checkout.resolve("pom.xml"), "");
        write(checkout.resolve("cli/pom.xml"), "");
        source = write(checkout.resolve("cli/src/main/Main.java"), "");
        maven("echo \"Maven's output\"; mkdir -p cli/target/lib; touch cli/target/colom-cli.jar");
        jdk("old jdk", "17.0.15");
        jdk("new jdk", "25");
        Files.createSymbolicLink(dir.resolve("link"), Path.of("a checkout/colom"));
    }

    @Test
    void buildsOnceAndPassesItsArgumentsOn() throws Exception {
        assertThat(launch("new jdk")).isEqualTo(new Outcome(0, "new jdk [a b] [*] []", BUILT));
        launch("new jdk").printed("new jdk [a b] [*] []");
    }

    @Test
    void passesOverAnOldJavaHome() throws Exception {
        assertThat(launch("old jdk").out()).startsWith("new jdk");
    }

    @Test
    void buildsAgainWhenASourceIsChangedOrDeleted() throws Exception {
        launch("new jdk");
        backdateTheCheckout();
        assertThat(launch("new jdk").err()).isEmpty();

        Files.writeString(source, "changed");
        assertThat(launch("new jdk").err()).isEqualTo(BUILT);

        backdateTheCheckout();
        Files.delete(source);
        assertThat(launch("new jdk").err()).isEqualTo(BUILT);
    }

    @Test
    void aFailedBuildRunsNothingAndIsTriedAgain() throws Exception {
        maven("mkdir -p cli/target/lib; touch cli/target/colom-cli.jar; exit 1");

        launch("new jdk").refused(1, "the build failed");
        launch("new jdk").refused(1, "the build failed");
    }

    private Outcome launch(String javaHome) throws Exception {
        ProcessBuilder launcher = new ProcessBuilder(dir.resolve("link").toString(), "a b", "*", "");
        launcher.environment().put("JAVA_HOME", dir.resolve(javaHome).toString());
        launcher.environment()
                .put("PATH", dir.resolve("bin") + ":" + dir.resolve("new jdk/bin") + ":" + System.getenv("PATH"));
        return Outcome.of(launcher.directory(dir.toFile()));
    }

    private void maven(String script) throws IOException {
        write(dir.resolve("bin/mvn"), "#!/bin/sh\n" + script);
    }

    private void jdk(String name, String version) throws IOException {
        write(dir.resolve(name + "/release"), "JAVA_VERSION_DATE=\"2025-01-01\"\nJAVA_VERSION=\"" + version + "\"\n");
        write(dir.resolve(name + "/bin/javac"), "");
        write(dir.resolve(name + "/bin/java"), """
                #!/bin/sh
                until [ "$1" = io.colom.cli.Main ]; do shift; done
                shift
                printf 'NAME'
                printf ' [%s]' "$@"
                """.replace("NAME", name));
    }

    private void backdateTheCheckout() throws IOException {
        try (Stream<Path> paths = Files.walk(checkout)) {
            for (Path path : paths.toList()) {
                Files.setLastModifiedTime(path, FileTime.fromMillis(1_000_000_000_000L));
            }
        }
    }

    private static Path write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
}
