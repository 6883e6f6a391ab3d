/* Brushing. The plots and the count follow the filters here, without waiting for the server. */
window.furnaceExplore = (() => {
  const LEAST_DRAG = 6; // pixels
  const all = (selector) => document.querySelectorAll(selector);
  const viewOf = () => JSON.parse(document.querySelector("[data-view]")?.dataset.view ?? "null");
  const outline = Object.assign(document.createElement("div"), { className: "brush" });
  const columns = new Map();
  let brush = null;
  let wasDragged = false;

  /* The values of all designs in one column, or null until they have arrived. */
  function columnOf(view, name) {
    const url = `/column${view.columns}&name=${encodeURIComponent(name)}`;
    if (columns.has(url)) return columns.get(url);
    for (const old of columns.keys()) if (!old.includes(view.columns)) columns.delete(old);
    columns.set(url, null);
    fetch(url)
      .then(async (response) => columns.set(url, new Float64Array(await response.arrayBuffer())))
      .then(highlight, () => columns.delete(url));
    return null;
  }

  /* By column, the ranges that pass, as in `Cloud.passing`. Words count by their places. */
  function rangesOf(view) {
    const found = {};
    for (const [key, text] of Object.entries({ ...Object.fromEntries(new URLSearchParams(location.search)), ...brush?.filters })) {
      const name = key.match(/^filter\.(.*)/)?.[1];
      if (!text || !view.names.includes(name)) continue;
      const ends = text.split("..").map((end, side) => (end ? Number(end) : side ? Infinity : -Infinity));
      const isRange = ends.length === 2 && !ends.some(isNaN);
      const places = view.words[name]?.flatMap((word, place) => (text.split("|").includes(word) ? [place] : []));
      if (places && !isRange) found[name] = places.map((place) => [place - 0.4, place + 0.4]);
      if (!places && isRange) found[name] = [[ends[0] - 1e-9 * Math.abs(ends[0]), ends[1] + 1e-9 * Math.abs(ends[1])]];
    }
    return found;
  }

  function passing(view, ranges) {
    const kept = new Uint8Array(view.size).fill(1);
    for (const [name, allowed] of Object.entries(ranges)) {
      const values = columnOf(view, name);
      if (values?.length !== view.size) return null;
      const passes = (value) => isFinite(value) && allowed.some((range) => range[0] <= value && value <= range[1]);
      for (let design = 0; design < view.size; design++) kept[design] &&= passes(values[design]);
    }
    return kept;
  }

  function highlight() {
    const view = viewOf();
    if (!view) return;
    const ranges = rangesOf(view);
    for (const axis of all("#parallel .axis")) {
      const { name, low, span } = JSON.parse(axis.dataset.scale);
      const height = (value) => `${100 * Math.min(Math.max((value - low) / span, 0), 1)}%`;
      const bands = (ranges[name] ?? []).map(([from, to]) => `transparent 0 ${height(from)}, var(--band) 0 ${height(to)}`);
      axis.style.background = bands.length ? `linear-gradient(to top, ${bands}, transparent 0)` : "";
    }
    const kept = passing(view, ranges);
    if (!kept) return;
    for (const shape of all("#pareto .scatterlayer .point, #parallel polyline")) {
      shape.classList.toggle("dropped", kept[(shape.dataset.design ?? shape.__data__.data) - 1] === 0);
    }
    const count = kept.reduce((sum, passes) => sum + passes, 0).toLocaleString("en-US");
    for (const element of all("[data-count]")) element.textContent = count;
  }

  document.addEventListener("shown", highlight);
  document.addEventListener("plotly_afterplot", highlight);

  /* The scales along which an area brushes, each with the position of a point of the screen on it. */
  function scalesOf(area) {
    const box = area.getBoundingClientRect();
    if (area.dataset.scale) return [{ ...JSON.parse(area.dataset.scale), at: ({ y }) => (box.bottom - y) / box.height }];
    const { xaxis, yaxis } = area.closest(".plot")._fullLayout;
    const { x: across, y: up } = viewOf().axes;
    return [{ ...across, at: ({ x }) => xaxis.p2c(x - box.left) }, { ...up, at: ({ y }) => yaxis.p2c(y - box.top) }];
  }

  function filterOf({ name, low, span, at }, corners) {
    const [from, to] = corners.map((corner) => low + span * at(corner)).sort((a, b) => a - b);
    const words = viewOf().words[name]?.filter((_, place) => from <= place && place <= to);
    return [`filter.${name}`, words ? words.join("|") || null : [from, to].map((end) => Number(end.toPrecision(7))).join("..")];
  }

  const areaOf = ({ target }) => target.closest("#pareto .nsewdrag, #parallel .axis");

  // The columns are fetched while the pointer is on its way.
  document.addEventListener("pointerover", (event) => {
    if (areaOf(event)) for (const { name } of scalesOf(areaOf(event))) columnOf(viewOf(), name);
  });

  document.addEventListener("pointerdown", (event) => {
    wasDragged = false;
    if (areaOf(event) && !event.button) brush = { area: areaOf(event), start: event, scales: scalesOf(areaOf(event)) };
  });

  document.addEventListener("pointermove", (event) => {
    if (!brush) return;
    const { area, start, scales } = brush;
    const [width, height] = [Math.abs(event.x - start.x), Math.abs(event.y - start.y)];
    if (!(wasDragged ||= Math.max(width, height) >= LEAST_DRAG)) return;
    brush.filters = Object.fromEntries(scales.map((scale) => filterOf(scale, [start, event])));
    outline.style.cssText = `left:${Math.min(start.x, event.x)}px; top:${Math.min(start.y, event.y)}px; width:${width}px; height:${height}px`;
    if (!area.dataset.scale) document.body.append(outline);
    highlight();
  });

  // A finger that brushes does not scroll.
  document.addEventListener("touchmove", (event) => brush && event.preventDefault(), { passive: false });

  function endBrush({ type }) {
    if (!brush) return;
    const { area, scales, filters } = brush;
    brush = null;
    outline.remove();
    const clicked = area.dataset.scale ? { [`filter.${scales[0].name}`]: null } : {};
    furnace.go(type === "pointerup" ? (filters ?? clicked) : {});
  }
  document.addEventListener("pointerup", endBrush);
  document.addEventListener("pointercancel", endBrush);

  document.addEventListener("plotly_click", ({ target, detail }) => {
    const design = detail?.points[0]?.customdata;
    if (design && !wasDragged && target.closest("#pareto")) furnace.go({ design, "set.*": null });
  });

  /* Plotly draws a picture from the data, which do not say what is faded. */
  function savePicture() {
    const [view, { data, layout, clientWidth: width }] = [viewOf(), document.querySelector("#pareto .plot")];
    const kept = passing(view, rangesOf(view));
    const faded = data.map((trace) => ({ ...trace, selectedpoints: trace.customdata?.flatMap((design, point) => (kept?.[design - 1] === 0 ? [] : [point])) }));
    Plotly.downloadImage({ data: faded, layout: { ...layout, paper_bgcolor: getComputedStyle(document.body).backgroundColor } }, { filename: "front", width, height: layout.height, scale: 2 });
  }

  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-picture]")) savePicture();
    if (!target.matches("button")) target.closest("#table tbody tr")?.querySelector("button").click();
    if (!target.matches("[data-reveal]")) return;
    // On a narrow screen the card is far from the button that chose its design.
    const card = furnaceFragments.partElement("card");
    const { top, bottom } = card.getBoundingClientRect();
    if (top > 0.7 * innerHeight || bottom < 0.3 * innerHeight) card.scrollIntoView();
  });

  return { highlight };
})();
