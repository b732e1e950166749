package io.colom.cost;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** The formats that the model chooses between. A constant has the name of its run format. */
public enum LevelFormat {
    SSTABLE,
    VEST;

    /** The assignment with SSTables above {@code boundary}, and VEST from it down. */
    public static List<LevelFormat> columnarFrom(int boundary, int levels) {
        return IntStream.range(0, levels)
                .mapToObj(level -> level < boundary ? SSTABLE : VEST)
                .toList();
    }

    /** An assignment in a few words, such as "SSTABLE at levels 0-1, VEST at 2-6". */
    public static String describe(List<?> assignment) {
        StringJoiner words = new StringJoiner(", ");
        for (int from = 0, to = 1; from < assignment.size(); from = to++) {
            while (to < assignment.size() && assignment.get(to).equals(assignment.get(from))) {
                to++;
            }
            if (to - from == assignment.size()) {
                return assignment.getFirst() + " at every level";
            }
            String noun = to - from == 1 ? "level " : "levels ";
            words.add(assignment.get(from) + " at " + (from == 0 ? noun : "") + from
                    + (to - from == 1 ? "" : "-" + (to - 1)));
        }
        return words.toString();
    }

    public LevelFormat other() {
        return this == VEST ? SSTABLE : VEST;
    }
}
