package io.colom.cost;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;

/** Nanoseconds of the average operation, by what they are spent on. */
public record Cost(double point, double range, double update, double scan, double space) {
    public static final int PARTS = 5;
    static final Cost NONE = new Cost(0, 0, 0, 0, 0);

    Cost minus(Cost other) {
        return new Cost(
                point - other.point,
                range - other.range,
                update - other.update,
                scan - other.scan,
                space - other.space);
    }

    public double total() {
        return point + range + update + scan + space;
    }

    Cost plus(Cost other) {
        return minus(NONE.minus(other));
    }

    double of(Part part) {
        return switch (part) {
            case LOOKUPS -> point;
            case RANGES -> range;
            case MERGES -> update;
            case SCANS -> scan;
            case SPACE -> space;
            case WRITES -> 0;
        };
    }

    /** Each part, under the words that a sentence has for it. */
    public Map<String, Double> parts() {
        Map<String, Double> parts = new LinkedHashMap<>();
        for (Part part : EnumSet.range(Part.LOOKUPS, Part.SPACE)) {
            parts.put(part.words, of(part));
        }
        return parts;
    }
}
