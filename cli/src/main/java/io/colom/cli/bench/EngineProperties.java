package io.colom.cli.bench;

import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The option of a benchmark whose engines the user can set up. */
final class EngineProperties {
    @Option(names = "-p", paramLabel = "NAME=VALUE", description = "Set a property, such as colom.durability=sync.")
    Map<String, String> values = new LinkedHashMap<>();
}
