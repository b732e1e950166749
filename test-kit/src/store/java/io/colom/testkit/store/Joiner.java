package io.colom.testkit.store;

import static io.colom.testkit.store.Data.bytes;

import io.colom.MergeOperator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An application's own operator, which appends after a comma and cannot combine operands. */
public class Joiner implements MergeOperator {
    @Override
    public String name() {
        return "joiner";
    }

    @Override
    public byte[] apply(byte[] key, byte[] value, List<byte[]> operands) {
        return bytes(Stream.concat(Stream.ofNullable(value), operands.stream())
                .map(Data::text)
                .collect(Collectors.joining(",")));
    }
}
