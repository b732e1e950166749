package io.colom.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.PublishedData;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Published data sets arrive whole. */
class RealFilesTest extends TransferFixture {

    /** Types are a letter a column: Long, Double, String, Timestamp, or Y for a date. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            alp_neon_air_pressure.csv   |                  |  1024 | LD
            beijing_pm25.csv            | No               | 43824 | LLLLLLLDDSDLL
            bitcoin_block_arrivals.csv  | c3,c1            | 40107 | LSL
            ett_h1.csv                  | date             | 17420 | TDDDDDDD
            loghub_hdfs.csv             | LineId           |  2000 | LSSLSSSSS
            loghub_openstack.csv        | LineId           |  2000 | LSYSLSSSSSS
            mooncake_requests.jsonl     |                  | 12031 | LLLLS
            nab_cpu_utilization.csv     | timestamp        | 18050 | TD
            nab_machine_temperature.csv | timestamp        | 22683 | TD
            nyc_airport_weather.csv     | origin,time_hour | 26115 | SLLLLDDDLDDDDDT
            ourairports_runways.csv     | id               | 48184 | LLSLLSLLSDDLDLSDDLDL
            usgs_earthquakes.csv        | code             |  9332 | SDSSDDDSDSDSDSDLSSLSLSSDLS
            """)
    void everyRowArrivesUnderTheRightTypes(String name, String key, int rows, String types) {
        Path file = PublishedData.file(name);

        succeeded(key == null ? importFile("t", file) : importFile("t", file, "--key", key));
        Contents table = contents("t");
        assertThat(table.rows().size()).isEqualTo(rows);
        assertThat(table.schema().columns().stream()
                        .map(column -> column.type().name().replace("DATE", "Y").substring(0, 1))
                        .collect(Collectors.joining()))
                .isEqualTo(types);
    }
}
