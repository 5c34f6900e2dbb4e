// Draws each element that has a data-chart attribute (see Display/PlotlyChart.cs) with plotly.js.
"use strict";

const pageStyle = getComputedStyle(document.documentElement);
const colour = name => pageStyle.getPropertyValue(`--${name}`).trim();

// plotly.js reads a subset of HTML in its labels, and they hold users' text.
const plain = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

// Long names tend to differ at their ends, so the middle goes.
const shortened = (text, most) => text.length > most + 1 ? `${text.slice(0, most * 0.6)}…${text.slice(-most * 0.4)}` : text;

function trace(series, chart) {
  const [along, across] = chart.isSideways ? ["y", "x"] : ["x", "y"];
  const ink = colour(series.colour);
  const common = {
    [along]: series.positions ?? series.values.map((_, index) => index),
    [across]: series.values,
    [`error_${across}`]: series.errors && { array: series.errors, color: colour("ink"), thickness: 1, width: 3 },
    hovertext: series.tips.map(plain),
    hoverinfo: "text",
    cliponaxis: false,
  };
  if (series.shape === "bars") {
    return {
      ...common, type: "bar", orientation: chart.isSideways ? "h" : "v", base: series.bases, marker: { color: ink },
      text: series.captions?.map(plain), textposition: "outside", constraintext: "none", textfont: { color: colour("ink") },
    };
  }
  const isLone = series.values.filter(value => value !== null).length === 1;
  return {
    ...common, type: "scatter", mode: series.shape === "dots" ? "markers" : "lines+markers",
    line: { color: ink, width: 2, dash: series.shape === "dashes" ? "5px,4px" : "solid" },
    marker: { color: ink, size: series.shape === "dots" || isLone ? 8 : series.shape === "line" ? 5 : 3,
      opacity: series.positions ? 0.75 : 1 },
  };
}

// As many labels as fit side by side, counted back from the last so that the latest date always has one.
function ticks(chart, width) {
  const labels =
    chart.labels.map(label => shortened(label, chart.connectors ? 30 : chart.isSideways ? Math.max(20, width / 17) : 16));
  const fit = Math.max(1, Math.floor((width - 70) / (7 * Math.max(...labels.map(label => label.length)) + 14)));
  const step = chart.isSideways || chart.connectors ? 1 : Math.ceil(labels.length / fit);
  const tickvals = labels.map((_, index) => index).filter(index => (labels.length - 1 - index) % step === 0);
  const range = [-0.6, labels.length - 0.4];
  return { tickvals, ticktext: tickvals.map(index => plain(labels[index])), range: chart.isSideways ? range.reverse() : range };
}

function layout(chart, width) {
  const [along, across] = chart.isSideways ? ["y", "x"] : ["x", "y"];
  const axis = title => ({
    title: { text: plain(title ?? ""), standoff: 10, font: { size: 12 } },
    automargin: true, fixedrange: true, tickangle: 0, separatethousands: true, exponentformat: "none",
    ticks: "outside", ticklen: 5, tickcolor: "transparent", gridcolor: colour("rule"), zerolinecolor: colour("grey"),
  });
  const hasCaptions = chart.series.some(series => series.captions);
  const rule = (on, other, mark) => ({
    type: "line", [`${on}0`]: mark.at, [`${on}1`]: mark.at, [`${other}ref`]: "paper", [`${other}0`]: 0, [`${other}1`]: 1,
    line: { color: colour(on === along ? "red" : "grey"), width: 1.5, dash: "4px,3px" },
  });
  const note = (mark, place) => ({ text: plain(mark.text), showarrow: false, ...place });
  return {
    font: { family: pageStyle.fontFamily, size: 12, color: colour("quiet") },
    margin: { l: 4, r: chart.isSideways && hasCaptions ? 64 : 22, t: 20, b: 4 },
    paper_bgcolor: "transparent", plot_bgcolor: "transparent", showlegend: false, dragmode: false,
    barmode: "overlay", bargap: chart.isHistogram ? 0.08 : 0.36, hovermode: "closest",
    hoverlabel: { bgcolor: colour("ink"), bordercolor: colour("ink"), font: { color: "#fff", family: pageStyle.fontFamily } },
    [`${along}axis`]: {
      ...axis(chart.positionTitle), showgrid: false, zeroline: false,
      ...(chart.labels ? ticks(chart, width) : { nticks: Math.max(5, Math.floor(width / 110)) }),
    },
    [`${across}axis`]: {
      ...axis(chart.valueTitle), type: chart.logValues ? "log" : "linear", dtick: chart.logValues ? 1 : undefined,
      nticks: chart.isSideways ? Math.max(2, Math.floor(width / 150)) : 6,
      rangemode: chart.fromZero ? "tozero" : "normal", tickformat: chart.isPercent ? ",.4~%" : undefined,
    },
    shapes: [
      ...chart.marks.map(mark => rule(along, across, mark)),
      ...chart.levels.map(at => rule(across, along, { at })),
      ...(chart.connectors ?? []).map((level, index) => ({
        type: "line", [`${along}0`]: index + 0.32, [`${along}1`]: index + 0.68, [`${across}0`]: level, [`${across}1`]: level,
        line: { color: colour("grey"), width: 1 },
      })),
      ...chart.gaps.map(gap => ({
        type: "rect", x0: gap.at - 0.5, x1: gap.at + 0.5, yref: "paper", y0: 0, y1: 1, layer: "below",
        fillcolor: colour("warning-wash"), line: { width: 0 },
      })),
    ],
    annotations: [
      ...chart.marks.map(mark =>
        note(mark, { x: mark.at, yref: "paper", y: 1, yanchor: "bottom", font: { color: colour("red"), size: 13 } })),
      ...chart.gaps.map(gap =>
        note(gap, { x: gap.at, yref: "paper", y: 0.5, textangle: -90, font: { color: colour("warning") } })),
    ],
  };
}

// A waterfall turns on its side where its labels would not fit in a row, and figures over bars go where they would collide.
function fitted(chart, width) {
  const room = (width - 70) / (chart.labels?.length ?? 1);
  const isSideways = chart.isSideways || (chart.connectors !== undefined && room < 150);
  const fits = series => isSideways || series.captions?.every(caption => 6.6 * caption.length < room);
  return { ...chart, isSideways, series: chart.series.every(series => !series.captions || fits(series)) ? chart.series
    : chart.series.map(series => ({ ...series, captions: undefined })) };
}

function draw(element) {
  let drawnWidth = 0;
  new ResizeObserver(() => requestAnimationFrame(() => {
    const width = element.clientWidth;
    if (width > 0 && width !== drawnWidth) {
      drawnWidth = width;
      const chart = fitted(JSON.parse(element.dataset.chart), width);
      element.style.height = chart.isSideways ? `${Math.max(140, 70 + 42 * chart.labels.length)}px` : "";
      const size = { width, height: element.clientHeight };
      const traces = chart.series.map(series => trace(series, chart));
      Plotly.react(element, traces, { ...layout(chart, width), ...size }, { displayModeBar: false })
        .then(() => element.classList.add("drawn"));
    }
  })).observe(element);
}

// plotly.js is megabytes, so only a page with a chart loads it.
if (document.querySelector("[data-chart]")) {
  const script = Object.assign(document.createElement("script"), { src: document.currentScript.dataset.plotly });
  script.addEventListener("load", () => document.querySelectorAll("[data-chart]").forEach(draw));
  document.head.append(script);
}
