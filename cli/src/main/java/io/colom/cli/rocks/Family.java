package io.colom.cli.rocks;

import com.google.common.base.Utf8;
import io.colom.MergeOperator;
import io.colom.engine.base.Names;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyOptions;

/** A column family whose options allow a faithful copy, and how RocksDB must be set up to read it. */
final class Family {
    private static final String BLOCK_BASED = "BlockBasedTable";
    private static final int SHOWN_KEY_BYTES = 32;

    /** What a TtlDB writes around the application's compaction filter, if there is one. */
    private static final Pattern TTL_WRAPPING =
            Pattern.compile("(id=)?TtlCompactionFilter(Factory)?|Delete By TTL|ttl=-?[0-9]+|user_filter\\w*=|nullptr");

    private final FamilyOptions options;
    private final KeyOrder order;
    private final @Nullable RocksOperator operator;
    private final Ageing ageing;

    Family(byte[] storedName, OptionsFile file, Choices choices) throws IOException {
        if (!Utf8.isWellFormed(storedName)) {
            throw new IOException(
                    "cannot copy the column family named " + HexFormat.of().formatHex(storedName)
                            + " in hexadecimal: a keyspace name must be UTF-8; --only names the families to copy");
        }
        options = new FamilyOptions(storedName, file);
        try {
            Names.check(name(), "keyspace");
        } catch (IllegalArgumentException e) {
            throw refusal(e.getMessage() + "; --skip leaves the family out");
        }
        order = new KeyOrder(options.id("comparator"));
        if (order.hasTimestamps()) {
            throw refusal("its keys have user-defined timestamps, which CoLoM lacks; --skip leaves the family out");
        }
        if (!order.isBytewise() && !choices.resorted().contains(name())) {
            throw refusal("its keys are ordered by " + order.name() + ", and CoLoM orders them only as unsigned "
                    + "bytes; --sort-bytewise " + name() + " copies them in that order");
        }
        if (!BLOCK_BASED.equals(options.id("table_factory"))) {
            throw refusal("its files are in the format " + options.id("table_factory") + ", and only " + BLOCK_BASED
                    + " is read; --skip leaves the family out");
        }
        operator = RocksOperator.of(options, choices);
        ageing = Ageing.of(options, choices.timeToLiveOf(name()));
    }

    String name() {
        return options.name();
    }

    KeyOrder order() {
        return order;
    }

    Ageing ageing() {
        return ageing;
    }

    /** Whether RocksDB can be told to let its entries expire. */
    boolean takesTimeToLive() {
        return ageing.stamped() || Ageing.isFifo(options);
    }

    boolean adds() {
        return operator != null && operator.adds();
    }

    /** The operator that its keyspace gets, if any. */
    @Nullable
    MergeOperator counterpart() {
        return operator == null ? null : operator.counterpart();
    }

    /** Sets what reading depends on. The files themselves say how they are compressed, and where their blobs are. */
    void configure(ColumnFamilyOptions target, Natives natives) throws IOException {
        target.setNumLevels(options.levels());
        order.configure(target, natives);
        if (operator != null) {
            operator.configure(target);
        }
    }

    /** What its options made RocksDB do, that its keyspace will not. */
    List<String> differences() {
        List<String> differences = new ArrayList<>();
        if (operator != null && operator.counterpart() == null) {
            differences.add("its delimiter is too long for MergeOperator.append, so merges need an operator of yours");
        }
        if (operator != null && ageing.ofValues() != null) {
            differences.add("a merge will no longer renew the whole key, since each operand expires by itself");
        }
        for (String option : List.of("compaction_filter", "compaction_filter_factory")) {
            String filter = TTL_WRAPPING.matcher(options.get(option)).replaceAll("");
            if (filter.chars().anyMatch(Character::isLetter)) {
                differences.add(
                        "its compaction filter " + FamilyOptions.idOf(filter).replaceAll("[{;}]", "")
                                + " is not carried over, so what that would remove stays");
            }
        }
        if (Ageing.isFifo(options)) {
            differences.add("FIFO compaction limited its size, and nothing limits a keyspace's");
        }
        return differences;
    }

    IOException refusal(String reason) {
        return options.refusal(reason);
    }

    static String show(byte[] key) {
        return "the key " + HexFormat.of().formatHex(key, 0, Math.min(key.length, SHOWN_KEY_BYTES))
                + (key.length > SHOWN_KEY_BYTES ? "..." : "") + " in hexadecimal";
    }
}
