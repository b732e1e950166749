package io.colom.bench.ycsb;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * What every engine is asked to do: the load, and then the workloads in order, on one store.
 *
 * @param limitSeconds after which a workload stops early; 0 for no limit
 * @param recordBytes about the size of one record
 */
record YcsbPlan(int records, int threads, int limitSeconds, long recordBytes, List<Phase> phases) {
    private static final int DEFAULT_RECORDS = 400_000;
    private static final int DEFAULT_OPERATIONS = 750_000;
    // A scan reads fifty records on average, and would otherwise take most of the time.
    private static final int DEFAULT_SCAN_OPERATIONS = 75_000;
    private static final int FIELD_OVERHEAD_BYTES = 12;

    private static final String CUSTOM = "custom";
    private static final List<String> ALL_CORE_WORKLOADS = List.of("a", "b", "c", "d", "e", "f");
    static final List<String> PROPORTIONS = List.of(
            "readproportion", "updateproportion", "insertproportion", "scanproportion", "readmodifywriteproportion");

    /**
     * Plans the named core workloads with the user's properties laid over each. With none named, plans the mix that the
     * properties give, or else all six.
     */
    static YcsbPlan of(List<String> workloads, Map<String, String> given) {
        refuseUnsupported(given);
        int records = number(given, "recordcount", 1, DEFAULT_RECORDS);
        List<Phase> phases = new ArrayList<>();
        phases.add(new Phase(Phase.LOAD, records, given));
        if (workloads.isEmpty() && PROPORTIONS.stream().anyMatch(given::containsKey)) {
            phases.add(phase(CUSTOM, Map.of(), given));
        } else {
            for (String workload : workloads.isEmpty() ? ALL_CORE_WORKLOADS : workloads) {
                String name = workload.toLowerCase(Locale.ROOT);
                if (phases.stream().skip(1).anyMatch(phase -> phase.name().equals(name))) {
                    throw new IllegalArgumentException("workload " + name + " is named twice");
                }
                phases.add(phase(name, coreWorkload(name), given));
            }
        }
        return new YcsbPlan(
                records,
                number(given, "threadcount", 1, 1),
                number(given, "maxexecutiontime", 0, 0),
                recordBytes(given),
                phases);
    }

    static long recordBytes(Map<String, String> given) {
        long fieldBytes = FIELD_OVERHEAD_BYTES + (long) number(given, "fieldlength", 1, 100);
        return number(given, "fieldcount", 1, 10) * fieldBytes;
    }

    /** The definitions of workloads/workloada to workloadf, which YCSB's jar does not carry. */
    static Map<String, String> coreWorkload(String name) {
        return switch (name) {
            case "a" -> mix("zipfian", 0.5, "updateproportion", 0.5);
            case "b" -> mix("zipfian", 0.95, "updateproportion", 0.05);
            case "c" -> mix("zipfian", 1, "updateproportion", 0);
            case "d" -> mix("latest", 0.95, "insertproportion", 0.05);
            case "e" -> {
                Map<String, String> scans = mix("zipfian", 0, "insertproportion", 0.05);
                scans.putAll(Map.of("scanproportion", "0.95", "maxscanlength", "100"));
                yield scans;
            }
            case "f" -> mix("zipfian", 0.5, "readmodifywriteproportion", 0.5);
            default ->
                throw new IllegalArgumentException("unknown workload '" + name + "': expected a, b, c, d, e or f");
        };
    }

    private static Map<String, String> mix(String distribution, double reads, String writeKind, double writes) {
        Map<String, String> mix = new HashMap<>();
        PROPORTIONS.forEach(name -> mix.put(name, "0"));
        mix.put("requestdistribution", distribution);
        mix.put("readproportion", Double.toString(reads));
        mix.put(writeKind, Double.toString(writes));
        return mix;
    }

    static Phase phase(String name, Map<String, String> definition, Map<String, String> given) {
        Map<String, String> properties = new HashMap<>(definition);
        properties.putAll(given);
        // Without a word on them, YCSB assumes 95% reads and 5% updates.
        properties.putIfAbsent("readproportion", "0.95");
        properties.putIfAbsent("updateproportion", "0.05");
        if (PROPORTIONS.stream().mapToDouble(p -> proportion(properties, p)).sum() == 0) {
            throw new IllegalArgumentException("workload " + name + " has no operations: every proportion is 0");
        }
        boolean scans = proportion(properties, "scanproportion") > 0;
        int operations = number(given, "operationcount", 1, scans ? DEFAULT_SCAN_OPERATIONS : DEFAULT_OPERATIONS);
        return new Phase(name, operations, properties);
    }

    private static void refuseUnsupported(Map<String, String> given) {
        String advice = " is not supported here; use the stock YCSB client";
        for (String name : List.of("target", "insertstart", "insertcount")) {
            if (!given.getOrDefault(name, "0").equals("0")) {
                throw new IllegalArgumentException("the property " + name + advice);
            }
        }
        String workload = given.get("workload");
        Set<String> core = Set.of("site.ycsb.workloads.CoreWorkload", "com.yahoo.ycsb.workloads.CoreWorkload");
        if (workload != null && !core.contains(workload)) {
            throw new IllegalArgumentException("the workload class " + workload + advice);
        }
    }

    static int number(Map<String, String> properties, String name, int least, int otherwise) {
        String text = properties.get(name);
        if (text == null) {
            return otherwise;
        }
        Integer number = Ints.tryParse(text);
        if (number == null || number < least) {
            throw new IllegalArgumentException(
                    name + "=" + text + ": expected a whole number from " + least + " to " + Integer.MAX_VALUE);
        }
        return number;
    }

    static double proportion(Map<String, String> properties, String name) {
        String text = properties.getOrDefault(name, "0");
        Double proportion = Doubles.tryParse(text);
        if (proportion == null || !Double.isFinite(proportion) || proportion < 0) {
            throw new IllegalArgumentException(name + "=" + text + ": expected a number that is not negative");
        }
        return proportion;
    }
}
