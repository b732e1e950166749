package io.colom.cost;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts what formats save into words. */
public final class Reasons {
    private Reasons() {}

    /** A sentence for each level at which the format makes a difference. */
    public static String explain(List<LevelFormat> assignment, List<Cost> savings) {
        String sentences = IntStream.range(0, savings.size())
                .filter(level -> !savings.get(level).equals(Cost.NONE))
                .mapToObj(level -> "At level " + level + ", " + assignment.get(level) + " "
                        + of(assignment.get(level), savings.get(level)) + ".")
                .collect(Collectors.joining(" "));
        return sentences.isEmpty() ? "Neither format is known to save anything." : sentences;
    }

    /** Says what a format saves and loses against the other, as a sentence without its subject. */
    static String of(LevelFormat format, Cost saving) {
        String gains = list(saving, 1);
        String losses = list(saving, -1);
        if (gains.isEmpty()) {
            return losses.isEmpty() ? "costs the same as " + format.other() : "loses " + losses;
        }
        return "saves " + gains + (losses.isEmpty() ? "" : ", and loses " + losses);
    }

    /** Lists the parts of a saving that have this sign, largest first. */
    private static String list(Cost saving, int sign) {
        return saving.parts().entrySet().stream()
                .filter(part -> sign * part.getValue() > 0)
                .sorted(Comparator.comparingDouble(part -> -sign * part.getValue()))
                .map(part -> Figures.figure(sign * part.getValue()) + " ns on " + part.getKey())
                .collect(Collectors.joining(" and "));
    }
}
