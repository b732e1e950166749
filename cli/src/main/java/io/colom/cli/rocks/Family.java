package io.colom.cli.rocks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.MergeOperator;
import io.colom.engine.Names;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.StringAppendOperator;

/** A column family that can be copied faithfully, and how RocksDB must be set up to read it. */
final class Family {
    private static final String BYTEWISE = "leveldb.BytewiseComparator";
    private static final String BLOCK_BASED = "BlockBasedTable";
    private static final String ADD = "UInt64AddOperator";

    /** The most that {@link MergeOperator#append(byte[])} takes. */
    private static final int MAX_DELIMITER_BYTES = 64;

    /** The built-in merge operators that have no settings: the names that they are stored under, and made by. */
    private static final Map<String, String> OPERATORS =
            Map.of(ADD, "uint64add", "MaxOperator", "max", "PutOperator", "put", "BytesXOR", "bytesxor");

    private static final Pattern WITH_TTL =
            Pattern.compile("\\{id=TtlMergeOperator;user_operator=(.*);}", Pattern.DOTALL);
    private static final Pattern APPEND = Pattern.compile(
            "StringAppend(?:TEST)?Operator|\\{id=StringAppend(?:TEST)?Operator;delimiter=(.*);}", Pattern.DOTALL);
    private static final Pattern ID = Pattern.compile("\\bid=([^;}]+)");
    private static final Pattern TTL_FILTER = Pattern.compile("TtlCompactionFilter|Delete By TTL");

    private final String name;
    private final Map<String, String> options;
    private @Nullable MergeOperator counterpart;

    private Family(String name, Map<String, String> options) {
        this.name = name;
        this.options = options;
    }

    static Family of(byte[] storedName, OptionsFile file) throws IOException {
        String name = decode(storedName);
        if (name == null) {
            throw new IOException("cannot copy the column family named "
                    + HexFormat.of().formatHex(storedName) + " in hexadecimal: a keyspace name must be UTF-8");
        }
        Map<String, String> options = file.family(storedName);
        Family family = new Family(name, options == null ? Map.of() : options);
        // RocksDB always writes these. Without them, nothing shows that the other options are all there.
        if (!Stream.of("comparator", "table_factory", "num_levels").allMatch(family.options::containsKey)) {
            throw family.refusal(file.path() + " lacks its options");
        }
        family.check();
        return family;
    }

    private void check() throws IOException {
        try {
            Names.check(name, "keyspace");
        } catch (IllegalArgumentException e) {
            throw refusal(String.valueOf(e.getMessage()));
        }
        if (!BYTEWISE.equals(idOf(option("comparator")))) {
            throw refusal("its keys are ordered by " + idOf(option("comparator"))
                    + ", and CoLoM orders them only as unsigned bytes");
        }
        if (!BLOCK_BASED.equals(idOf(option("table_factory")))) {
            throw refusal("its files are in the format " + idOf(option("table_factory")) + ", and only " + BLOCK_BASED
                    + " is read");
        }
        if (!option("num_levels").matches("[1-9][0-9]{0,3}")) {
            throw refusal("it cannot have " + option("num_levels") + " levels");
        }
    }

    String name() {
        return name;
    }

    /** Whether a TtlDB has put a time at the end of each value. */
    boolean hasTimestamps() {
        return TTL_FILTER
                .matcher(option("compaction_filter") + option("compaction_filter_factory"))
                .find();
    }

    /**
     * Sets what reading depends on. The files themselves say how they are compressed, and where their blobs are.
     *
     * @param delimiter for an append whose delimiter is not recorded
     */
    void configure(ColumnFamilyOptions target, @Nullable String delimiter) throws IOException {
        target.setNumLevels(Integer.parseInt(option("num_levels")));
        Matcher wrapped = WITH_TTL.matcher(option("merge_operator"));
        String operator = wrapped.matches() ? wrapped.group(1) : option("merge_operator");
        Matcher append = APPEND.matcher(operator);
        if (OPERATORS.containsKey(operator)) {
            target.setMergeOperatorName(OPERATORS.get(operator));
            counterpart = operator.equals(ADD) ? MergeOperator.add() : null;
        } else if (append.matches()) {
            byte[] bytes = delimiterBytes(append.group(1), delimiter);
            counterpart = bytes.length <= MAX_DELIMITER_BYTES ? MergeOperator.append(bytes) : null;
            // The options keep the native operator alive.
            try (StringAppendOperator appending = appendOperator(bytes)) {
                target.setMergeOperator(appending);
            }
        } else if (!operator.isEmpty()) {
            throw refusal("only its application can resolve the values of the merge operator " + idOf(operator));
        }
    }

    /** Once it is configured, the built-in operator that does what its own does, if there is one. */
    @Nullable
    MergeOperator counterpart() {
        return counterpart;
    }

    private byte[] delimiterBytes(@Nullable String recorded, @Nullable String given) throws IOException {
        if (recorded != null) {
            return recorded.getBytes(ISO_8859_1);
        }
        if (given == null) {
            throw refusal("it appends with a delimiter that is empty, or that an old RocksDB did not record; "
                    + "give it with --delimiter");
        }
        return given.getBytes(UTF_8);
    }

    private StringAppendOperator appendOperator(byte[] delimiter) throws IOException {
        if (delimiter.length == 1) {
            return new StringAppendOperator((char) Byte.toUnsignedInt(delimiter[0]));
        }
        // JNI hands a string over in an encoding that differs from UTF-8 in these characters.
        String text = decode(delimiter);
        if (text == null || text.chars().anyMatch(c -> c == 0 || Character.isSurrogate((char) c))) {
            throw refusal("RocksDB's Java API cannot append with the delimiter "
                    + HexFormat.of().formatHex(delimiter) + " in hexadecimal");
        }
        return new StringAppendOperator(text);
    }

    IOException refusal(String reason) {
        return new IOException("cannot copy column family '" + name + "': " + reason);
    }

    private String option(String option) {
        return options.getOrDefault(option, "");
    }

    /** The name of something that may be written with its settings. */
    private static String idOf(String value) {
        Matcher id = ID.matcher(value);
        return id.find() ? id.group(1) : value;
    }

    private static @Nullable String decode(byte[] utf8) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(utf8)).toString();
        } catch (CharacterCodingException e) {
            return null;
        }
    }
}
