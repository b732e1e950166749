package io.colom;

import io.colom.engine.base.KeyspaceOptions;
import io.colom.engine.base.MergeOperators;
import io.colom.engine.base.Names;
import io.colom.engine.base.StoreFailure;
import io.colom.records.Keys;
import io.colom.run.MergeFunction;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the engine and the application's code. That gets copies, so that it cannot spoil what the engine may
 * still have to write; and whatever it throws arrives as one kind of exception, which is never taken for damage.
 */
final class Callbacks {
    private Callbacks() {}

    static KeyspaceOptions withOperator(KeyspaceOptions hooks, MergeOperator given) {
        if (given instanceof BuiltInOperator builtIn) {
            return new KeyspaceOptions(builtIn.name(), builtIn.operator, hooks.filter(), hooks.prefixBytes());
        }
        String name = Names.check(given.name(), "merge operator");
        if (name.startsWith(MergeOperators.PREFIX)) {
            throw new IllegalArgumentException("only a built-in merge operator's name may begin with 'colom.'");
        }
        return new KeyspaceOptions(
                name, new Guarded("merge operator '" + name + "'", given), hooks.filter(), hooks.prefixBytes());
    }

    static KeyspaceOptions withFilter(KeyspaceOptions hooks, BiPredicate<byte[], byte[]> given) {
        BiPredicate<byte[], byte[]> guarded =
                (key, value) -> guard("a merge filter", key, () -> given.test(key, value));
        return new KeyspaceOptions(hooks.operatorName(), hooks.operator(), guarded, hooks.prefixBytes());
    }

    private static <T> T guard(String what, byte[] key, Supplier<T> call) {
        try {
            return call.get();
        } catch (Throwable e) {
            throw new StoreFailure(what + " failed on key " + Keys.show(key) + ": " + e, e);
        }
    }

    private record Guarded(String what, MergeOperator given) implements MergeFunction {
        @Override
        public byte[] apply(byte[] key, byte @Nullable [] value, List<byte[]> operands) {
            return guard(what, key, () -> {
                byte[] result = given.apply(key.clone(), value == null ? null : value.clone(), copy(operands));
                return Objects.requireNonNull(result, "it returned null").clone();
            });
        }

        @Override
        public byte @Nullable [] combine(byte[] key, List<byte[]> operands) {
            Optional<byte[]> result =
                    guard(what, key, () -> Optional.ofNullable(given.combine(key.clone(), copy(operands))));
            return result.map(byte[]::clone).orElse(null);
        }

        private static List<byte[]> copy(List<byte[]> operands) {
            return operands.stream().map(byte[]::clone).toList();
        }
    }
}
