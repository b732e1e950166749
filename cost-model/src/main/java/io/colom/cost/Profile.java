package io.colom.cost;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The costs that were measured on one machine, for some kinds of data. {@link ProfileText} is its stored form.
 *
 * @param machine says where, for people
 */
public record Profile(String machine, List<DataCosts> kinds) {
    public Profile {
        kinds = List.copyOf(kinds);
    }

    /** The profile that comes with the library. */
    public static Profile builtIn() {
        return BuiltIn.PROFILE;
    }

    /** The measured tables, or else the measured keyspaces, narrowest first. */
    public List<DataCosts> kinds(boolean tables) {
        return kinds.stream()
                .filter(kind -> (kind.columns() > 0) == tables)
                .sorted(Comparator.comparingDouble(DataCosts::width))
                .toList();
    }

    /**
     * The costs of a table with so many columns or, given none, of a keyspace with entries of this size. They are
     * interpolated between the nearest two that were measured. Data that is wider than all costs more in proportion,
     * and data that is narrower costs as the narrowest. A profile without any of the sort asks the built-in one.
     */
    public DataCosts costsFor(int columns, double entryBytes) {
        List<DataCosts> measured = kinds(columns > 0).isEmpty() ? builtIn().kinds(columns > 0) : kinds(columns > 0);
        double width = columns > 0 ? columns : entryBytes;
        DataCosts below = measured.getFirst();
        for (DataCosts above : measured) {
            if (width == above.width() || width < below.width()) {
                return above;
            }
            if (width < above.width()) {
                double way = (width - below.width()) / (above.width() - below.width());
                return below.combine(above, (low, high) -> low + way * (high - low));
            }
            below = above;
        }
        double factor = width / below.width();
        return below.combine(below, (cost, _) -> cost * factor);
    }

    /** The costs of data of this shape. Its runs cost as small entries do if its values lie in value files. */
    public DataCosts costsFor(int columns, DataShape shape) {
        DataCosts whole = costsFor(columns, shape.entryBytes());
        if (columns > 0 || shape.separatedBytes() == 0) {
            return whole;
        }
        DataCosts runs = costsFor(0, shape.runBytes());
        double valueShare = shape.separatedBytes() / shape.entryBytes();
        return new DataCosts(
                0,
                shape.entryBytes(),
                whole.memtable(),
                runs.sstable(),
                runs.vest(),
                ValueCosts.shareOf(whole.sstable(), valueShare));
    }

    /** A number that tells this profile from others, and is the same in every JVM. */
    public int fingerprint() {
        return kinds.stream()
                .flatMap(kind -> Stream.of(kind.sstable(), kind.vest()))
                .flatMap(costs -> Stream.of(
                        costs.lookup().intercept(),
                        costs.merge().slope(),
                        costs.cached().stepNanos(),
                        costs.uncached().scanNanos(1),
                        costs.storedBytes()))
                .toList()
                .hashCode();
    }

    /** Holds the built-in profile, which is read on first use so that opening a store does not wait for it. */
    private static final class BuiltIn {
        static final Profile PROFILE = read();

        private static Profile read() {
            try (InputStream in = Objects.requireNonNull(Profile.class.getResourceAsStream("built-in.profile"))) {
                return ProfileText.parse(in.readAllBytes());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
