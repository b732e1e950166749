package io.colom.ycsb;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StockClientTest {
    @TempDir
    Path dir;

    @Test
    void loadsAndRunsAWorkloadFile() throws Exception {
        Files.writeString(dir.resolve("workload"), """
                workload=site.ycsb.workloads.CoreWorkload
                recordcount=2000
                operationcount=3000
                fieldcount=4
                dataintegrity=true
                requestdistribution=zipfian
                readproportion=0.3
                updateproportion=0.2
                insertproportion=0.2
                scanproportion=0.1
                readmodifywriteproportion=0.2
                maxscanlength=20
                colom.dir=store
                colom.formats=vest
                colom.memtablebytes=256k
                """);

        assertThat(returnCodes("-load")).containsExactly("[INSERT], Return=OK, 2000");
        assertThat(returnCodes("-t"))
                .map(line -> line.substring(0, line.lastIndexOf(',')))
                .containsExactlyInAnyOrder(
                        "[READ], Return=OK",
                        "[UPDATE], Return=OK",
                        "[INSERT], Return=OK",
                        "[SCAN], Return=OK",
                        "[VERIFY], Return=OK");
    }

    // YCSB exits with 0 whatever happened, so only its counts tell.
    private List<String> returnCodes(String phase) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), "site.ycsb.Client", phase));
        command.addAll(List.of("-db", ColomClient.class.getName(), "-P", "workload", "-threads", "4"));
        Path log = dir.resolve("log");
        Process client = new ProcessBuilder(command)
                .directory(dir.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        assertThat(client.waitFor()).isZero();
        assertThat(log).content().doesNotContain("Exception");
        return Files.readAllLines(log).stream()
                .filter(line -> line.contains("Return="))
                .toList();
    }
}
