package io.colom.codecs.choose;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.SymbolEncoder;
import io.colom.codecs.column.Alphabet;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.Decimals;
import io.colom.codecs.column.DeflatedStrings;
import io.colom.codecs.column.EncodingPlan;
import io.colom.codecs.column.NumberLists;
import io.colom.codecs.column.Numerals;
import io.colom.codecs.column.PatternPlanner;
import io.colom.codecs.column.StringSet;
import io.colom.codecs.column.Strings;
import io.colom.codecs.column.Tokenizer;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.column.UnionStrings;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the encoding of a column of strings and, through narrower choosers, those of its parts: entries, fields and
 * outliers are strings like any others. For one thread.
 */
final class StringChooser {
    private static final int LEAST_BYTES = 32;

    /** The fewest bytes of strings that repay the learning of a symbol table. */
    private static final int LEAST_SYMBOL_BYTES = 2 << 10;

    private static final int LEAST_LZ4_BYTES = 512;

    /** The least mean length at which LZ4 is tried. Shorter values have too little in them for it to find. */
    private static final int LEAST_LZ4_VALUE_BYTES = 32;

    /** From this mean length on, the bit or two that polynomial LeCo saves on each offset does not repay its time. */
    private static final long LEAST_LONG_BYTES = 8;

    private final CodecSearch search;
    private final IntChooser ints;
    private final Set<Codec> allowed;
    private final Tools tools;
    private final int depth;

    /** The buffers that the choosers of one writer share. The large ones are made when they are first needed. */
    private static final class Tools {
        final StringSet set = new StringSet();

        @Nullable
        SymbolEncoder symbols;

        @Nullable
        BlobColumnWriter blobs;
    }

    StringChooser(CodecSearch search, IntChooser ints, Set<Codec> allowed) {
        this(search, ints, allowed, new Tools(), search.tradeoff.depth);
    }

    private StringChooser(CodecSearch search, IntChooser ints, Set<Codec> allowed, Tools tools, int depth) {
        this.search = search;
        this.ints = ints;
        this.allowed = allowed;
        this.tools = tools;
        this.depth = depth;
    }

    /**
     * Gives the chooser for a codec's parts, which lacks that codec. So none is nested in itself, and depth is bounded.
     */
    private StringChooser without(Codec spent) {
        Set<Codec> left = EnumSet.copyOf(allowed);
        left.remove(spent);
        return new StringChooser(search, ints, left, tools, Math.max(1, depth - 1));
    }

    /** Numbers the distinct strings, or gives null if they are too many for a dictionary. */
    StringSet.@Nullable Numbering number(StringList values) {
        return number(values, limitFor(values));
    }

    StringSet.@Nullable Numbering number(StringList values, int limit) {
        return tools.set.number(values, limit);
    }

    /** The most entries that a dictionary of these strings alone may have. */
    static int limitFor(StringList values) {
        return Math.max(1, values.size() * 3 / 4);
    }

    EncodingPlan plan(StringList values) {
        return plan(values, values.size() == 0 ? null : number(values), new SymbolMemory(), null);
    }

    /** Plans without a search: a dictionary if at most half of the strings are distinct, and otherwise plain. */
    EncodingPlan quickest(StringList values, StringSet.@Nullable Numbering distinct) {
        return distinct != null && isFew(distinct, values)
                ? planDictionary(values, distinct, entries -> quickest(entries, null), null)
                : planPlain(values, IntChooser.PLAIN);
    }

    private static boolean isFew(StringSet.Numbering distinct, StringList values) {
        return distinct.count() <= values.size() / 2;
    }

    EncodingPlan plan(
            StringList values, StringSet.@Nullable Numbering distinct, SymbolMemory symbols, @Nullable Bandit bandit) {
        // Filters and groups work on a dictionary's codes, which outweighs any few bytes that another codec might save.
        if (distinct != null && isFew(distinct, values) && search.tradeoff != Tradeoff.SIZE) {
            return planDictionary(values, distinct, symbols, bandit);
        }
        EncodingPlan plain = planPlain(values, IntChooser.PLAIN);
        if (values.size() == 0 || plain.sizeBytes() < LEAST_BYTES) {
            return plain;
        }
        Set<Codec> candidates = EnumSet.copyOf(allowed);
        candidates.removeIf(codec -> !codec.holdsStrings() || !mayWin(codec, values, distinct));
        int kinds = distinct == null ? values.size() : distinct.count();
        Lazy<StringSample> sample = new Lazy<>(() -> new StringSample(values));
        CodecSearch.Question question = new CodecSearch.Question(
                true, depth, () -> sample.get().features(kinds), candidates, () -> favourites(values, sample.get()));
        return search.best(question, plain, bandit, codec -> tryPlan(codec, values, distinct, symbols));
    }

    private Set<Codec> favourites(StringList values, StringSample sample) {
        Set<Codec> favourites = EnumSet.of(sample.hasOneShape() ? Codec.PATTERN : Codec.PLAIN, Codec.DEFLATE);
        if (IdSeries.interleavedIn(values) != null) {
            favourites.add(Codec.NUMERALS);
        }
        if (search.tradeoff == Tradeoff.SIZE && depth == Tradeoff.SIZE.depth) {
            // The model often mistakes one tokenizer for the other, a loss that this aim does not accept.
            favourites.addAll(List.of(Codec.PATTERN, Codec.DIGIT_PATTERN));
        }
        return favourites;
    }

    private static boolean mayWin(Codec codec, StringList values, StringSet.@Nullable Numbering distinct) {
        return switch (codec) {
            case DICTIONARY -> distinct != null;
            case MOP -> false;
            case SYMBOLS -> values.totalBytes() >= LEAST_SYMBOL_BYTES;
            case LZ4 -> values.totalBytes() >= Math.max(LEAST_LZ4_BYTES, LEAST_LZ4_VALUE_BYTES * values.size());
            default -> true;
        };
    }

    /**
     * Plans strings in the given codec, however badly it suits, or plain if it cannot hold them. A pin to
     * {@link Codec#PATTERN} gets the smallest of the two kinds of pattern, numerals and number lists.
     */
    EncodingPlan pinned(Codec codec, StringList values, SymbolMemory symbols) {
        List<Codec> kinds = codec == Codec.PATTERN
                ? List.of(Codec.NUMERALS, Codec.PATTERN, Codec.DIGIT_PATTERN, Codec.NUMBER_LIST)
                : List.of(codec);
        StringSet.Numbering distinct = codec == Codec.DICTIONARY ? tools.set.number(values, values.size()) : null;
        EncodingPlan best = null;
        for (Codec kind : kinds) {
            EncodingPlan plan = tryPlan(kind, values, distinct, symbols);
            best = best == null || (plan != null && plan.sizeBytes() < best.sizeBytes()) ? plan : best;
        }
        return best == null ? planPlain(values, ints) : best;
    }

    private @Nullable EncodingPlan tryPlan(
            Codec codec, StringList values, StringSet.@Nullable Numbering distinct, SymbolMemory symbols) {
        return switch (codec) {
            case PLAIN -> planPlain(values, ints);
            case DICTIONARY -> distinct == null ? null : planDictionary(values, distinct, symbols, null);
            case DEFLATE -> DeflatedStrings.tryPlan(values);
            case SYMBOLS -> planSymbols(values, symbols);
            case LZ4 -> planLz4(values);
            case PATTERN -> tryPatterns(values, Tokenizer.WORDS, without(codec));
            case DIGIT_PATTERN -> tryPatterns(values, Tokenizer.DIGITS, without(codec));
            case NUMERALS -> cheaper(tryNumerals(values, without(codec)), trySeries(values, without(codec)));
            case NUMBER_LIST -> tryLists(values, without(codec));
            default -> throw new IllegalArgumentException(codec + " holds no strings");
        };
    }

    private EncodingPlan planPlain(StringList values, IntChooser ints) {
        return planFlat(EncodingPlan.varint(Strings.PLAIN), values, ints);
    }

    private EncodingPlan planFlat(EncodingPlan head, StringList stored, IntChooser ints) {
        long[] ends = Arrays.copyOfRange(stored.offsets(), 1, stored.size() + 1);
        boolean outweighed =
                search.tradeoff != Tradeoff.SIZE && stored.totalBytes() >= LEAST_LONG_BYTES * stored.size();
        IntChooser offsets = outweighed ? ints.without(Codec.POLYNOMIAL) : ints;
        return EncodingPlan.of(head, offsets.positions(ends, ends.length), EncodingPlan.string(stored.data()));
    }

    /** Plans a dictionary, and chooses an encoding for its entries too. The bandit, if any, serves the codes. */
    private EncodingPlan planDictionary(
            StringList values, StringSet.Numbering distinct, SymbolMemory symbols, @Nullable Bandit bandit) {
        return planDictionary(values, distinct, entries -> plan(entries, null, symbols, null), bandit);
    }

    private EncodingPlan planDictionary(
            StringList values,
            StringSet.Numbering distinct,
            Function<StringList, EncodingPlan> entryPlanner,
            @Nullable Bandit bandit) {
        int[] ascending = new int[distinct.count()];
        Arrays.setAll(ascending, number -> number);
        values.sort(ascending, distinct::firstRow);
        int[] places = new int[ascending.length];
        StringList entries = new StringList();
        for (int number : ascending) {
            places[number] = entries.size();
            int row = distinct.firstRow(number);
            entries.add(values.array(), values.start(row), values.length(row));
        }
        long[] codes = distinct.translate(places);
        return EncodingPlan.of(
                EncodingPlan.varint(Strings.DICTIONARY),
                EncodingPlan.varint(entries.size()),
                entryPlanner.apply(entries),
                ints.without(Codec.DICTIONARY).plan(codes, codes.length, false, bandit));
    }

    private EncodingPlan planSymbols(StringList values, SymbolMemory memory) {
        SymbolEncoder encoder = tools.symbols == null ? new SymbolEncoder() : tools.symbols;
        tools.symbols = encoder;
        StringList codes = new StringList(values.size(), values.totalBytes() / 2);
        memory.encode(values, encoder, codes);
        ByteSink head = new ByteSink().putByte(Strings.SYMBOLS);
        encoder.writeTable(head);
        return planFlat(EncodingPlan.of(head), codes, ints);
    }

    private EncodingPlan planLz4(StringList values) {
        BlobColumnWriter writer = tools.blobs == null ? new BlobColumnWriter() : tools.blobs;
        tools.blobs = writer;
        ByteSink header = new ByteSink();
        ByteSink data = writer.writeLz4(values, header);
        ByteSink all = new ByteSink(data.size() + header.size()).putByte(Strings.LZ4);
        return EncodingPlan.of(all.putVarint(data.size()).put(data).put(header));
    }

    private @Nullable EncodingPlan tryPatterns(StringList values, Tokenizer tokenizer, StringChooser parts) {
        StringList shapes = new StringList();
        for (int row = 0; row < values.size(); row++) {
            tokenizer.appendShape(values.array(), values.start(row), values.end(row), shapes.data());
            shapes.endString();
        }
        StringSet.Numbering groups = number(shapes);
        if (groups == null) {
            return null;
        }
        return UnionStrings.tryPlan(
                values,
                groups.numbers(),
                group -> PatternPlanner.tryPlan(group, tokenizer, parts::planField),
                parts::plan,
                ints);
    }

    /** Plans a pattern's field. Digits go straight to numerals: integer encodings find all that others could. */
    private EncodingPlan planField(StringList tokens) {

        int width = tokens.commonLength();
        boolean fixed = width > 0 && width <= Decimals.MAX_DIGITS;
        return isDigits(tokens) && (fixed || Numerals.allDecimal(tokens)) ? Numerals.plan(tokens, ints) : plan(tokens);
    }

    /** Plans numerals in groups by width, but decimals as one group if most numerals are such and widths vary. */
    private @Nullable EncodingPlan tryNumerals(StringList values, StringChooser parts) {
        long[] groups = new long[values.size()];
        boolean[] decimal = new boolean[values.size()];
        int decimals = 0;
        int numerals = 0;
        for (int row = 0; row < groups.length; row++) {
            int length = values.length(row);
            boolean numeral = length > 0
                    && length <= Numerals.MAX_WIDTH
                    && Alphabet.smallestFor(values.array(), values.start(row), values.end(row)) >= 0;
            groups[row] = numeral ? length : UnionStrings.OUTLIER;
            decimal[row] = Decimals.parse(values.array(), values.start(row), values.end(row)) != Decimals.NONE;
            decimals += decimal[row] ? 1 : 0;
            numerals += numeral ? 1 : 0;
        }

        if (decimals > numerals * 3 / 4 && !(values.commonLength() > 0 && isDigits(values))) {
            Arrays.setAll(groups, row -> decimal[row] ? 0 : groups[row]);
        }
        return UnionStrings.tryPlan(values, groups, group -> Numerals.plan(group, ints), parts::plan, ints);
    }

    /** Plans interleaved ids with a group for each series, within which numbers lie close together; or gives null. */
    private @Nullable EncodingPlan trySeries(StringList values, StringChooser parts) {
        long[] series = IdSeries.interleavedIn(values);
        return series == null ? null : UnionStrings.tryPlan(values, series, parts::planSeries, parts::plan, ints);
    }

    /**
     * Plans one series of ids. Leading letters become a literal, or they would force a wider alphabet on the digits.
     */
    private EncodingPlan planSeries(StringList ids) {
        EncodingPlan lettered = IdSeries.hasLettersThenDigits(ids)
                ? PatternPlanner.tryPlan(ids, Tokenizer.DIGITS, this::planField)
                : null;
        return lettered == null ? Numerals.plan(ids, ints) : lettered;
    }

    private static @Nullable EncodingPlan cheaper(@Nullable EncodingPlan one, @Nullable EncodingPlan other) {
        return one == null || (other != null && other.cost() < one.cost()) ? other : one;
    }

    private static boolean isDigits(StringList values) {
        return Alphabet.smallestFor(values.array(), 0, values.totalBytes()) == 0;
    }

    private @Nullable EncodingPlan tryLists(StringList values, StringChooser parts) {
        NumberLists.Shape shape = new StringSample(values).listShape();
        if (shape == null) {
            return null;
        }
        long[] groups = new long[values.size()];
        Arrays.setAll(
                groups,
                row -> shape.parse(values.array(), values.start(row), values.end(row), _ -> {}) > 0
                        ? 0
                        : UnionStrings.OUTLIER);
        return UnionStrings.tryPlan(
                values, groups, lists -> NumberLists.tryPlan(lists, shape, ints), parts::plan, ints);
    }
}
