package dev.rvplan.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rvplan.cli.Rvplan;
import dev.rvplan.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens reports in headless Chromium. */
class ReportTest {
  private static final String HOSTILE = "</script><img src=//x onerror=alert(1)>";

  /** Uses the page as a reader would, and leaves what it saw in the page's title. */
  private static final String PROBE =
      """
      <script>
      addEventListener("load", async () => {
        const text = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
        const seen = {charts: [...document.querySelectorAll(".chart")].map((chart) => chart.querySelectorAll("svg path").length), name: text("h1")[0]};
        const slider = document.getElementById("budget");
        seen.before = text("#budget-design")[0];
        slider.value = 0;
        slider.dispatchEvent(new Event("input"));
        seen.after = text("#budget-design")[0];
        [...document.querySelectorAll("#regions th button")].filter((button) => button.textContent === "Size").forEach((button) => button.click());
        seen.regions = text("#regions td:first-child");
        seen.stages = text("#stages td:first-child");
        let saved;
        URL.createObjectURL = (blob) => { saved = blob; return "#"; };
        HTMLAnchorElement.prototype.click = () => {};
        document.querySelector("[data-save]").click();
        seen.saved = new DOMParser().parseFromString(await saved.text(), "image/svg+xml").documentElement.localName;
        seen.requests = performance.getEntriesByType("resource").length + document.images.length;
        seen.overflow = document.documentElement.scrollWidth > innerWidth;
        document.title = btoa(JSON.stringify(seen).replace(/[^ -~]/g, "?"));
      });
      </script>
      """;

  @TempDir Path folder;

  private JsonNode open(Path out) throws IOException {
    Shell.assumeInstalled("chromium");
    Path page =
        Files.writeString(
            folder.resolve("probed.html"), Files.readString(out.resolve("report.html")) + PROBE);
    List<Object> command =
        new ArrayList<>(
            List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--enable-logging=stderr",
                "--window-size=500,900",
                "--virtual-time-budget=10000",
                "--dump-dom",
                page.toUri()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    Shell.Result browser = Shell.run(command.toArray());
    assertThat(browser.err()).doesNotContain("CONSOLE");
    JsonNode seen =
        new ObjectMapper()
            .readTree(
                Base64.getDecoder()
                    .decode(browser.ok().replaceFirst("(?s).*?<title>(.*?)</title>.*", "$1")));
    assertThat(seen.get("charts"))
        .hasSizeGreaterThanOrEqualTo(4)
        .allSatisfy(paths -> assertThat(paths.asInt()).isGreaterThan(15));
    assertThat(seen.get("requests").asInt()).isZero();
    assertThat(seen.get("overflow").asBoolean()).isFalse();
    assertThat(seen.get("saved").asText()).isEqualTo("svg");
    return seen;
  }

  @Test
  void theSliderStartsAtTheRecommendationAndMovesOverComputedDesigns() throws IOException {
    JsonNode result = Rvplan.result("pipelines/stages.yaml", folder.resolve("out"));
    JsonNode seen = open(folder.resolve("out"));
    assertThat(seen.get("before").asText())
        .startsWith(
            result.at("/design/cases")
                + " cases and "
                + result.at("/design/controls")
                + " controls");
    assertThat(seen.get("after").asText())
        .startsWith(
            Rvplan.table(folder.resolve("out"), "power-by-budget").get(0).text("cases") + " cases")
        .isNotEqualTo(seen.get("before").asText());
    assertThat(seen.get("stages").toString()).isEqualTo("[\"pilot\"]");
  }

  @Test
  void namesStayTextAndGenesSort() throws IOException {
    Files.writeString(
        folder.resolve("genes.bed"),
        "1\t0\t100\t=cmd|calc\n1\t100\t900\t" + HOSTILE + "\n1\t900\t1200\tplain\n");
    Path study =
        Files.writeString(
            folder.resolve("study.yaml"),
            "name: '"
                + HOSTILE
                + "'\n"
                + "regions: genes.bed\n"
                + "model: {base: {mass: 0.2, concentration: 40, discount: 0.5}, effect:"
                + " {odds_ratio: 3}}\n"
                + "cost: {per_depth: 1}\n"
                + "design: {budget: 50000, depth: [30, 40, 50]}\n");
    Rvplan.result(study, folder.resolve("out"));
    assertThat(Rvplan.table(folder.resolve("out"), "regions").get(0).text("region"))
        .isEqualTo("'=cmd|calc");
    JsonNode seen = open(folder.resolve("out"));
    assertThat(seen.get("name").asText()).isEqualTo(HOSTILE);
    assertThat(seen.get("regions"))
        .map(JsonNode::asText)
        .containsExactly(HOSTILE, "plain", "=cmd|calc");
  }
}
