/* Draws the plots of a sheet, in the pages and in the report. */
window.furnacePlots = (() => {
  const EVENTS = ["plotly_click", "plotly_afterplot"];
  /* The colours of figures/style.py that a dark page replaces. Only the dashboard has a dark theme. */
  const DARK = { "#1f2933": "#e2e6eb", "#000000": "#ffffff", "#e6e9ee": "#333c48", "#aab2bd": "#5b6675", "#dde1e7": "#3c4552", "#c3c9d2": "#566170", "#0072b2": "#4aa8e0", "#b42318": "#ff8a7e", "#6b5b00": "#d6c23e", white: "#1c222b", "rgba(255,255,255,0.9)": "#1c222b" };
  const darkness = matchMedia("screen and (prefers-color-scheme: dark)");
  const isDark = () => darkness.matches && Boolean(window.furnace);
  const darkened = (key, value) => (typeof value === "string" && key !== "name" && Object.hasOwn(DARK, value) ? DARK[value] : value);
  darkness.addEventListener("change", () => {
    for (const plot of document.querySelectorAll(".plot")) {
      if (!plot.drawn) continue;
      plot.drawn = "outdated";
      draw(plot);
    }
  });

  /* Marks lie over the plot, so that moving one costs no redrawing. */
  function placeMarks(plot) {
    plot.querySelectorAll(".mark").forEach((old) => old.remove());
    const { xaxis, yaxis } = plot._fullLayout ?? {};
    for (const { x, y, shape } of xaxis ? JSON.parse(plot.dataset.marks) : []) {
      const [across, down] = [xaxis.d2p(x), yaxis.d2p(y)];
      if (!(across >= 0 && across <= xaxis._length && down >= 0 && down <= yaxis._length)) continue;
      const mark = Object.assign(document.createElement("i"), { className: `mark ${shape}` });
      Object.assign(mark.style, { left: `${xaxis._offset + across}px`, top: `${yaxis._offset + down}px` });
      plot.append(mark);
    }
  }

  function draw(plot) {
    const first = !plot.drawn;
    if (plot.drawn === plot.dataset.figure) return placeMarks(plot);
    plot.drawn = plot.dataset.figure;
    const { data, layout } = JSON.parse(plot.drawn, isDark() ? darkened : undefined);
    for (const trace of data.filter((each) => each.described)) {
      const line = ({ label, values, places }, point) => (places[point] < 0 ? "" : `<br>${label}: ${values[places[point]]}`);
      trace.text = trace.x.map((_, point) => trace.described.map((variable) => line(variable, point)).join(""));
      delete trace.described;
    }
    // Plotly's own dragging would keep the page from scrolling, and its toolbar would cover the legend.
    Plotly.react(plot, data, layout.scene ? layout : { ...layout, dragmode: false }, { displayModeBar: false, responsive: true }).then(placeMarks);
    if (!first) return;
    plot.on("plotly_afterplot", () => placeMarks(plot));
    for (const name of EVENTS) plot.on(name, (detail) => plot.dispatchEvent(new CustomEvent(name, { detail, bubbles: true })));
  }

  return { draw, drawAll: (root) => root.querySelectorAll(".plot").forEach(draw) };
})();
