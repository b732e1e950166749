package io.colom.cli.spelling;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the name of a time zone means. Abbreviations are no standard, and many stand for several zones, so only the user
 * can say what one means in a file.
 *
 * @param given the meanings that the user has stated
 */
public record Zones(Map<String, ZoneId> given) {
    public static final Zones USUAL = new Zones(Map.of());

    /** Meanings to offer. The JDK's own table maps abbreviations to regions, where PST would be -07:00 in July. */
    private static final Map<String, String> OFFSETS = Map.ofEntries(
            Map.entry("EST", "-05:00"),
            Map.entry("EDT", "-04:00"),
            Map.entry("CST", "-06:00"),
            Map.entry("CDT", "-05:00"),
            Map.entry("MST", "-07:00"),
            Map.entry("MDT", "-06:00"),
            Map.entry("PST", "-08:00"),
            Map.entry("PDT", "-07:00"),
            Map.entry("BST", "+01:00"),
            Map.entry("CET", "+01:00"),
            Map.entry("CEST", "+02:00"),
            Map.entry("IST", "+05:30"),
            Map.entry("JST", "+09:00"));

    /** The zone, or null if the name leaves it open. A region that does not exist throws. */
    @Nullable
    ZoneId find(String name) {
        return switch (name) {
            case "Z", "UTC", "GMT" -> ZoneOffset.UTC;
            default -> name.contains("/") && !given.containsKey(name) ? ZoneId.of(name) : given.get(name);
        };
    }

    /** The offset that an abbreviation most often stands for, or a word for the user to replace. */
    public static String likeliestOffset(String name) {
        return OFFSETS.getOrDefault(name, "OFFSET");
    }
}
