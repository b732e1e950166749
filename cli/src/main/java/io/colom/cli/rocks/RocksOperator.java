package io.colom.cli.rocks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import io.colom.MergeOperator;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.StringAppendOperator;

/** One of RocksDB's built-in merge operators, as a column family uses it. */
public final class RocksOperator {
    static final String ADD = "uint64add";
    static final String PUT = "put";
    private static final String APPEND = "stringappend";
    private static final String MAX = "max";
    private static final String XOR = "bytesxor";

    /** The short names that RocksDB makes its operators by. */
    public static final List<String> NAMES = List.of(ADD, APPEND, MAX, PUT, XOR);

    /** The most that {@link MergeOperator#append(byte[])} takes. */
    private static final int MAX_DELIMITER_BYTES = 64;

    private static final Map<String, String> BY_RECORDED_NAME = Map.of(
            "UInt64AddOperator", ADD,
            "StringAppendOperator", APPEND,
            "StringAppendTESTOperator", APPEND,
            "MaxOperator", MAX,
            "PutOperator", PUT,
            "BytesXOR", XOR);

    /** All that an old TtlDB records, whichever operator it wraps. */
    private static final String HIDDEN_BY_TTL = "Merge By TTL";

    private static final Pattern WITH_TTL =
            Pattern.compile("\\{id=TtlMergeOperator;user_operator=(.*);}", Pattern.DOTALL);
    private static final Pattern DELIMITER = Pattern.compile("\\{id=\\w+;delimiter=(.*);}", Pattern.DOTALL);

    private final String name;
    private final byte[] delimiter;

    private RocksOperator(String name, byte[] delimiter) {
        this.name = name;
        this.delimiter = delimiter;
    }

    /** A family's operator, or null if it has none. Throws if only its application has it. */
    static @Nullable RocksOperator of(FamilyOptions family, Choices choices) throws IOException {
        Matcher wrapped = WITH_TTL.matcher(family.get("merge_operator"));
        String recorded = wrapped.matches() ? wrapped.group(1) : family.get("merge_operator");
        if (recorded.isEmpty()) {
            return null;
        }
        boolean hidden = recorded.equals(HIDDEN_BY_TTL);
        String name = hidden ? choices.operator() : BY_RECORDED_NAME.get(FamilyOptions.idOf(recorded));
        if (name == null) {
            throw family.refusal(
                    hidden
                            ? "an old TtlDB does not record its merge operator; give it with --merge-operator"
                            : "only its application can resolve the values of the merge operator "
                                    + FamilyOptions.idOf(recorded) + "; --skip leaves the family out");
        }
        return new RocksOperator(name, name.equals(APPEND) ? delimiter(family, recorded, choices) : new byte[0]);
    }

    private static byte[] delimiter(FamilyOptions family, String operator, Choices choices) throws IOException {
        Matcher recorded = DELIMITER.matcher(operator);
        String given = choices.delimiter();
        byte[] bytes;
        if (recorded.matches()) {
            bytes = recorded.group(1).getBytes(ISO_8859_1);
        } else if (given != null) {
            bytes = given.getBytes(UTF_8);
        } else {
            throw family.refusal("it appends with a delimiter that is empty, or that an old RocksDB did not record; "
                    + "give it with --delimiter (RocksDB's default is a comma)");
        }
        // JNI hands a string over in an encoding that differs from UTF-8 in these characters.
        boolean passes = Utf8.isWellFormed(bytes)
                && new String(bytes, UTF_8).chars().noneMatch(c -> c == 0 || Character.isSurrogate((char) c));
        if (bytes.length > 1 && !passes) {
            throw family.refusal("RocksDB's Java API cannot append with the delimiter "
                    + HexFormat.of().formatHex(bytes) + " in hexadecimal");
        }
        return bytes;
    }

    void configure(ColumnFamilyOptions target) {
        if (!name.equals(APPEND)) {
            target.setMergeOperatorName(name);
            return;
        }
        // The options keep the native operator alive.
        try (StringAppendOperator appending = delimiter.length == 1
                ? new StringAppendOperator((char) Byte.toUnsignedInt(delimiter[0]))
                : new StringAppendOperator(new String(delimiter, UTF_8))) {
            target.setMergeOperator(appending);
        }
    }

    boolean adds() {
        return name.equals(ADD);
    }

    /** CoLoM's operator that does the same, or null for an append whose delimiter is too long for it. */
    @Nullable
    MergeOperator counterpart() {
        return switch (name) {
            case ADD -> MergeOperator.add();
            case MAX -> MergeOperator.max();
            case XOR -> MergeOperator.xor();
            case PUT -> MergeOperator.replace();
            default -> delimiter.length <= MAX_DELIMITER_BYTES ? MergeOperator.append(delimiter) : null;
        };
    }
}
