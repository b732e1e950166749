package io.colom.cli.transfer;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives each column of one file its name in the table. A table's names differ by more than case, so a name that recurs
 * gets a number: {@code value}, {@code value_2}. Later files find the same columns again, even if they have only
 * {@code T} of the pair {@code t} and {@code T_2}.
 */
final class ColumnNames {
    private final List<String> known;
    private final Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private int count;

    /** Takes the columns of the table and of earlier files. */
    ColumnNames(List<String> known) {
        this.known = known;
    }

    /**
     * Names the columns that the file has gained since the last call.
     *
     * @param written all of its names so far, with the empty string for a column that has none
     * @param positional the names that the first columns take instead
     */
    List<String> next(List<String> written, List<String> positional) {
        String[] wanted = new String[written.size() - count];
        for (int i = 0; i < wanted.length; i++, count++) {
            String name = count < positional.size() ? positional.get(count) : written.get(count);
            wanted[i] = name.isEmpty() ? "c" + (count + 1) : name;
        }
        @Nullable String[] names = new String[wanted.length];
        match(wanted, names, String::equals);
        match(wanted, names, (name, column) -> isNumbered(column, name) && isKnown(name));
        match(wanted, names, String::equalsIgnoreCase);
        for (int i = 0; i < wanted.length; i++) {
            names[i] = names[i] == null && taken.add(wanted[i]) ? wanted[i] : names[i];
        }
        for (int i = 0; i < wanted.length; i++) {
            for (int number = 2; names[i] == null; number++) {
                String name = wanted[i] + "_" + number;
                names[i] = taken.add(name) ? spelledAsKnown(name) : null;
            }
        }
        return Arrays.stream(names).map(Objects::requireNonNull).toList();
    }

    private void match(String[] wanted, @Nullable String[] names, BiPredicate<String, String> test) {
        for (int i = 0; i < wanted.length; i++) {
            for (String column : known) {
                if (names[i] == null && test.test(wanted[i], column) && taken.add(column)) {
                    names[i] = column;
                }
            }
        }
    }

    private static boolean isNumbered(String column, String name) {
        return column.startsWith(name) && column.substring(name.length()).matches("_\\d+");
    }

    private boolean isKnown(String name) {
        return known.stream().anyMatch(name::equalsIgnoreCase);
    }

    private String spelledAsKnown(String name) {
        return known.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
    }
}
