// Draws the charts and tables from the page's data. Names go into the page only as text.
(function () {
  "use strict";
  const data = JSON.parse(document.getElementById("data").textContent);
  // Okabe and Ito's colours. Shapes and dashes repeat the distinction for print in grey.
  const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
  const SHAPES = ["circle", "rect", "triangle", "roundRect", "pin", "arrow"];
  const DASHES = ["solid", "dashed", "dotted"];
  const MOST_ROWS = 500;
  const HEADINGS = {
    change: "What is different", plan_power: "Chosen design's power", plan_cost: "Chosen design's cost",
    pilot_rare: "Pilot variants with up to 10 copies", mass_low: "Mass, low", mass_high: "Mass, high",
    frequency: "Cumulative frequency", frequency_low: "Frequency, low", frequency_high: "Frequency, high",
    call_probability: "Alleles called", regions_powered: "Regions with enough power",
    rare_variants: "Rare variants expected", z: "z", low: "Forecast, low", high: "Forecast, high",
  };

  const number = (value) =>
    value.toLocaleString("en-US", Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
  const percent = (value) => (value > 0.999 ? ">99.9%" : value < 0.001 ? "<0.1%" : (100 * value).toFixed(1) + "%");
  const short = (value) => value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });

  function axis(name, log, isPower, gap) {
    return {
      type: log ? "log" : "value", name, nameLocation: "middle", nameGap: gap, min: isPower ? 0 : null,
      axisLabel: { hideOverlap: true, formatter: isPower ? (value) => +(100 * value).toPrecision(3) + "%" : short },
      splitLine: { lineStyle: { color: "#e9edf1" } },
    };
  }

  function series(chart) {
    const rank = (line, part) => [...new Set(chart.series.map((each) => each.labels[part]))].indexOf(line.labels[part]);
    return chart.series.flatMap((line) => {
      const first = rank(line, 0);
      const color = COLOURS[first % COLOURS.length];
      const points = line.points
        .filter((point) => (!chart.logX || point[0] > 0) && (!chart.logY || point[1] > 1e-3))
        .sort((a, b) => a[0] - b[0]);
      const drawn = [{
        name: line.name, type: chart.style === "dots" || line.name === "observed" ? "scatter" : "line", data: points, color,
        symbol: line.labels.length > 1 && chart.style !== "dots" ? "emptyCircle" : SHAPES[first % SHAPES.length], symbolSize: chart.style === "dots" ? 3 : points.length > 20 ? 3 : 6,
        lineStyle: { width: 2, type: DASHES[(line.labels.length > 1 ? rank(line, 1) : Math.floor(first / COLOURS.length)) % DASHES.length] },
      }];
      if (chart.style === "bands") {
        const outline = points.map((p) => [p[0], p[2]]).concat(points.map((p) => [p[0], p[3]]).reverse());
        drawn.push({ name: line.name, type: "line", data: outline, color, symbol: "none", silent: true, lineStyle: { width: 0 }, areaStyle: { opacity: 0.15 } });
      }
      return drawn;
    });
  }

  function marker(at) {
    return { id: "chosen", name: "chosen design", type: "scatter", data: [at], symbol: "diamond", symbolSize: 15, color: "#1c2430", z: 5 };
  }

  function draw(chart, index) {
    const all = series(chart);
    if (chart.shade && chart.shade.length > 1) {
      all[0].markArea = { silent: true, itemStyle: { color: "rgba(28, 36, 48, 0.09)" }, data: [[{ xAxis: chart.shade[0] }, { xAxis: chart.shade[chart.shade.length - 1] }]] };
    }
    if (chart.mark) {
      all.push(marker(chart.mark));
    }
    const element = document.getElementById("chart-" + index);
    const view = echarts.init(element, null, { renderer: "svg" });
    const names = chart.series.map((line) => line.name);
    view.setOption({
      animation: false, backgroundColor: "#fff", textStyle: { fontFamily: "sans-serif" },
      legend: { show: names.length > 1, top: 4, data: names, itemGap: 8, itemWidth: 28, itemHeight: 7, textStyle: { fontSize: 11 } },
      tooltip: {
        renderMode: "richText", confine: true,
        formatter: (item) => item.seriesName.replace(/[{}|]/g, " ") + "\n" + chart.x + ": " + number(item.value[0]) + "\n" + chart.y + ": " + (chart.percent ? percent : number)(item.value[1]),
      },
      xAxis: Object.assign(axis(chart.x, chart.logX, false, 28), { scale: chart.style !== "bands" }),
      yAxis: axis(chart.y, chart.logY, chart.percent, 44),
      series: all,
    });
    const layOut = () => {
      const legendWidth = names.length > 1 ? names.reduce((sum, name) => sum + 6.2 * name.length + 40, 0) : 0;
      view.resize();
      view.setOption({ grid: { left: 60, right: 18, bottom: 46, top: 16 + 21 * Math.ceil((1.15 * legendWidth) / element.clientWidth) } });
      element.querySelector("svg").setAttribute("viewBox", "0 0 " + view.getWidth() + " " + view.getHeight());
    };
    layOut();
    new ResizeObserver(() => !matchMedia("print").matches && layOut()).observe(element);
    return view;
  }

  function save(index) {
    const svg = new XMLSerializer().serializeToString(document.querySelector("#chart-" + index + " svg"));
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    link.download = data.charts[index].title.toLowerCase().replace(/[^a-z0-9]+/g, "-") + ".svg";
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10000);
  }

  function groups(point) {
    return "people" in point ? number(point.people) + " people"
      : "upper_tail" in point ? number(point.upper_tail + point.lower_tail) + " people from the two tails"
      : number(point.cases) + " cases and " + number(point.controls) + " controls";
  }

  function slider(table, views) {
    const points = table.rows.map((row) => Object.fromEntries(table.columns.map((name, i) => [name, row[i]])));
    const input = document.getElementById("budget");
    input.max = points.length - 1;
    input.value = Math.max(0, points.findIndex((point) => point.budget >= data.cost * (1 - 1e-9)));
    const show = () => {
      const at = Number(input.value);
      const point = points[at];
      const next = points[at + 1];
      const gain = next ? " Another " + number(next.budget - point.budget) + " would add " + number(Math.max(0, 100 * (next.power - point.power)).toFixed(1) * 1) + " points." : "";
      document.getElementById("budget-value").textContent = number(point.budget);
      input.setAttribute("aria-valuetext", number(point.budget));
      document.getElementById("budget-design").textContent =
        groups(point) + " at " + number(point.depth) + "x: power " + percent(point.power) + "." + gain;
      data.charts.forEach((chart, index) => chart.followsSlider && views[index].setOption({ series: [marker([point.budget, point.power])] }));
    };
    input.addEventListener("input", show);
    show();
  }

  function fillTable(id, table) {
    const element = document.getElementById(id);
    const find = document.getElementById(id + "-find");
    const headings = element.createTHead().insertRow();
    const body = element.createTBody();
    const rows = table.rows.slice();
    const ofPower = (name) => id === "assays" && (name === "low" || name === "high");
    const isShare = (name) => name.endsWith("power") || name === "call_probability" || ofPower(name);
    const text = (value, column) =>
      value === null ? "\u2013" : typeof value !== "number" ? String(value) : isShare(table.columns[column]) ? percent(value) : number(value);
    const show = () => {
      const wanted = find ? find.value.toLowerCase() : "";
      const kept = rows.filter((row) => String(row[0]).toLowerCase().includes(wanted));
      body.replaceChildren();
      kept.slice(0, MOST_ROWS).forEach((row) => {
        const line = body.insertRow();
        row.forEach((value, column) => (line.insertCell().textContent = text(value, column)));
      });
      if (find) {
        document.getElementById(id + "-shown").textContent = "Showing " + number(body.rows.length) + " of " + number(kept.length) + ".";
      }
    };
    table.columns.forEach((name, column) => {
      const heading = headings.appendChild(document.createElement("th"));
      const button = heading.appendChild(document.createElement("button"));
      button.textContent = ofPower(name) ? "Power, " + name : HEADINGS[name] || name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
      button.addEventListener("click", () => {
        const sign = heading.getAttribute("aria-sort") === "descending" ? 1 : -1;
        [...headings.cells].forEach((other) => other.removeAttribute("aria-sort"));
        heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
        rows.sort((a, b) => (a[column] === null) - (b[column] === null) || sign * (a[column] > b[column] ? 1 : a[column] < b[column] ? -1 : 0));
        show();
      });
    });
    if (find) {
      find.addEventListener("input", show);
    }
    show();
  }

  const views = data.charts.map(draw);
  document.querySelectorAll("[data-save]").forEach((button) => button.addEventListener("click", () => save(Number(button.dataset.save))));
  if (data["power-by-budget"]) {
    slider(data["power-by-budget"], views);
  }
  ["assays", "alternatives", "ancestries", "regions", "masks", "frequencies", "stages"].filter((id) => data[id]).forEach((id) => fillTable(id, data[id]));
})();
