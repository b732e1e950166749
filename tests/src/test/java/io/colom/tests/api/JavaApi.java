package io.colom.tests.api;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericDeclaration;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a program can lean on in the public packages, a line for each fact. A compatible change only adds lines. */
final class JavaApi {
    private static final Set<String> PACKAGES = Set.of(
            "io.colom",
            "io.colom.table",
            "io.colom.micrometer",
            "io.colom.sql",
            "io.colom.jdbc",
            "io.colom.ycsb",
            "io.colom.kafka",
            "io.colom.flink");

    private JavaApi() {}

    static Stream<String> facts() {
        return new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("io.colom").stream()
                        .filter(type -> PACKAGES.contains(type.getPackageName()))
                        // Loading the others would need all of Flink.
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                                || type.getModifiers().contains(JavaModifier.PROTECTED))
                        .<Class<?>>map(JavaClass::reflect)
                        .filter(JavaApi::isVisible)
                        .flatMap(JavaApi::factsOf);
    }

    static Stream<String> factsOf(Class<?> type) {
        List<String> facts = new ArrayList<>();
        facts.add((type.isInterface() ? "interface" : type.isEnum() ? "enum" : "class") + typeParameters(type));
        Stream.concat(Stream.ofNullable(type.getAnnotatedSuperclass()), Stream.of(type.getAnnotatedInterfaces()))
                .filter(parent -> !parent.getType().equals(Object.class))
                .forEach(parent -> facts.add("extends " + parent));
        visible(type.getDeclaredFields()).forEach(field -> facts.add(describe(field)));
        visible(type.getDeclaredConstructors()).forEach(constructor -> facts.addAll(describe(constructor, "new", "")));
        visible(type.getDeclaredMethods())
                .forEach(method ->
                        facts.addAll(describe(method, method.getName(), ": " + method.getAnnotatedReturnType())));

        // These are single lines, since one more abstract method breaks an implementation, and one more constant a
        // switch.
        if (type.isEnum()) {
            facts.add("has only " + List.of(type.getEnumConstants()));
        } else if (!type.isSealed() && !Modifier.isFinal(type.getModifiers())) {
            facts.add("is implemented with " + abstractMethods(type));
        }
        return facts.stream().map(fact -> type.getName() + " " + shorten(fact));
    }

    private static boolean isVisible(Class<?> type) {
        return type == null || (Modifier.isPublic(type.getModifiers()) && isVisible(type.getEnclosingClass()));
    }

    private static <M extends Member> Stream<M> visible(M[] members) {
        return Stream.of(members)
                .filter(member -> !member.isSynthetic())
                .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0);
    }

    private static List<String> abstractMethods(Class<?> type) {
        return Stream.of(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(Method::getName)
                .sorted()
                .toList();
    }

    /** The compiler copies a constant's value into the program, so that is a fact too. */
    private static String describe(Field field) {
        String text = modifiers(field) + field.getName() + ": " + field.getAnnotatedType();
        boolean isConstant = Modifier.isStatic(field.getModifiers())
                && (field.getType().isPrimitive() || field.getType() == String.class);
        try {
            return isConstant ? text + " = " + field.get(null) : text;
        } catch (IllegalAccessException e) {
            throw new AssertionError(e);
        }
    }

    /** That a parameter takes null is a fact of its own, since it may come later. */
    private static List<String> describe(Executable executable, String name, String result) {
        String parameters = join(executable.getAnnotatedParameterTypes(), ", ");
        String listed = executable.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters;
        String thrown = join(executable.getAnnotatedExceptionTypes(), ", ");
        return Stream.of(listed, listed.replaceAll(" ?@[\\w.]+\\(\\)(?=\\[)|@[\\w.]+\\(\\) ", ""))
                .distinct()
                .map(each -> modifiers(executable) + name + typeParameters(executable) + "(" + each + ")"
                        + (thrown.isEmpty() ? "" : " throws " + thrown) + result)
                .toList();
    }

    private static String modifiers(Member member) {
        String words = Modifier.toString(member.getModifiers() & (Modifier.PROTECTED | Modifier.STATIC));
        return words.isEmpty() ? "" : words + " ";
    }

    private static String typeParameters(GenericDeclaration declaration) {
        String parameters = Stream.of(declaration.getTypeParameters())
                .map(parameter -> parameter + " extends " + join(parameter.getAnnotatedBounds(), " & "))
                .collect(Collectors.joining(", "));
        return parameters.isEmpty() ? "" : "<" + parameters + ">";
    }

    private static String join(AnnotatedType[] types, String delimiter) {
        return Stream.of(types).map(Object::toString).collect(Collectors.joining(delimiter));
    }

    private static String shorten(String fact) {
        return fact.replace("@org.jspecify.annotations.Nullable()", "@Nullable")
                .replaceAll("\\b(java\\.(lang|util)|io\\.colom(\\.table)?)\\.(?=[A-Z])", "");
    }
}
