package io.colom.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The calls that a random test has made. They are put into words only if it fails. */
public final class Journal {
    private final List<Supplier<String>> calls = new ArrayList<>();

    public void add(Supplier<String> call) {
        calls.add(call);
    }

    public int size() {
        return calls.size();
    }

    @Override
    public String toString() {
        return calls.stream().map(Supplier::get).collect(Collectors.joining("\n"));
    }
}
