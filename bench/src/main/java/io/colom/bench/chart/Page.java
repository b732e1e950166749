package io.colom.bench.chart;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.google.common.html.HtmlEscapers;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** An HTML file that needs no other file and no network. All text that is given to it stays text. */
public final class Page {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final ObjectMapper MAPPER =
            new ObjectMapper().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private final List<Map<String, Object>> charts = new ArrayList<>();

    public Page(String title) {
        this.title = title;
    }

    public Page section(String heading, String text, List<Chart> itsCharts) {
        body.append("<h2>" + escape(heading) + "</h2>\n<p>" + escape(text) + "</p>\n<div class=\"charts\">");
        for (Chart chart : itsCharts) {
            charts.add(chart.options());
            body.append("<div class=\"chart\" style=\"height: " + chart.height() + "px\"></div>");
        }
        body.append("</div>\n");
        return this;
    }

    /** Adds lines as a terminal would show them. */
    public Page lines(List<String> lines) {
        body.append("<pre>" + escape(String.join("\n", lines)) + "</pre>\n");
        return this;
    }

    public String html() throws IOException {
        try (InputStream script = Objects.requireNonNull(Page.class.getResourceAsStream(ECHARTS))) {
            // Only a '<' could end the script, and in JSON it stands only within strings.
            String json = MAPPER.writeValueAsString(charts).replace("<", "\\u003c");
            return """
                    <!DOCTYPE html>
                    <html lang="en">
                    <meta charset="utf-8">
                    <meta name="viewport" content="width=device-width, initial-scale=1">
                    <title>%1$s</title>
                    <style>
                    body { font: 15px/1.5 system-ui, sans-serif; max-width: 1240px; margin: 2em auto; padding: 0 1em; }
                    .charts { display: flex; flex-wrap: wrap; gap: 16px; }
                    .chart { width: 610px; }
                    pre { background: #F6F6F6; padding: 1em; overflow-x: auto; }
                    </style>
                    <h1>%1$s</h1>
                    <noscript>The charts need JavaScript.</noscript>
                    %2$s
                    <script>%3$s</script>
                    <script>
                    const charts = %4$s;
                    document.querySelectorAll(".chart").forEach((box, index) =>
                        echarts.init(box, null, {renderer: "svg"}).setOption(charts[index]));
                    </script>
                    </html>
                    """.formatted(escape(title), body, new String(script.readAllBytes(), UTF_8), json);
        }
    }

    private static String escape(String text) {
        return HtmlEscapers.htmlEscaper().escape(text);
    }
}
