package io.colom.cost;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;

/** A {@link Correction} for each {@link Part}, in its order. */
public record Corrections(List<Correction> parts) {
    public static final Corrections NONE = new Corrections(Collections.nCopies(Part.values().length, Correction.NONE));

    public Corrections {
        parts = List.copyOf(parts);
    }

    @SuppressWarnings("EnumOrdinal") // The list is in the order of the parts.
    public Correction of(Part part) {
        return parts.get(part.ordinal());
    }

    /** The factor on a part's cost in a format. A time that has not been measured follows the machine's speed. */
    public double factor(Part part, LevelFormat format) {
        return of(part).isMeasured() || part == Part.SPACE ? Math.exp(of(part).logFactor(format)) : speed();
    }

    /** How many times as long this machine takes as the profile's, over all that has been timed in runs. */
    double speed() {
        return Math.exp(EnumSet.range(Part.LOOKUPS, Part.SCANS).stream()
                .filter(part -> of(part).isMeasured())
                .mapToDouble(part -> of(part).logSpeed())
                .average()
                .orElse(0));
    }

    Cost applyTo(Cost cost, LevelFormat format) {
        return equals(NONE)
                ? cost
                : new Cost(
                        cost.point() * factor(Part.LOOKUPS, format),
                        cost.range() * factor(Part.RANGES, format),
                        cost.update() * factor(Part.MERGES, format),
                        cost.scan() * factor(Part.SCANS, format),
                        cost.space() * factor(Part.SPACE, format));
    }

    /** These corrections with VEST dearer by so many standard errors in each part, or cheaper if that is negative. */
    Corrections tilted(double errors) {
        return new Corrections(parts.stream()
                .map(each -> new Correction(
                        each.samples(),
                        each.level(),
                        each.pairs(),
                        Math.clamp(each.contrast() + errors * each.error(), -Correction.MAX_LOG, Correction.MAX_LOG),
                        each.error()))
                .toList());
    }

    /** Says what has been measured, as in "merges 1.2x in SSTABLE and 0.9x in VEST". Empty if nothing has. */
    public List<String> describe() {
        return Stream.of(Part.values())
                .filter(part -> of(part).isMeasured())
                .map(this::describe)
                .toList();
    }

    private String describe(Part part) {
        String first = part.words + " " + Figures.figure(factor(part, LevelFormat.SSTABLE)) + "x";
        return part == Part.WRITES
                ? first
                : first + " in SSTABLE and " + Figures.figure(factor(part, LevelFormat.VEST)) + "x in VEST"
                        + (of(part).isCompared() ? "" : " (not yet compared)");
    }
}
