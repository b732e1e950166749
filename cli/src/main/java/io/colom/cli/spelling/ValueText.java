package io.colom.cli.spelling;

import java.math.BigDecimal;
import java.util.HexFormat;

/** A value as every format spells it, before any quoting. */
public final class ValueText {
    private ValueText() {}

    public static String of(Object value) {
        return switch (value) {
            case BigDecimal decimal -> decimal.toPlainString();
            case byte[] bytes -> HexFormat.of().formatHex(bytes);
            default -> value.toString();
        };
    }
}
