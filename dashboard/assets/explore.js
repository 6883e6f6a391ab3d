/* Turns clicks and brushes in the plots and the table into keys of the address. */
window.furnaceExplore = (() => {
  const propsOf = (id) => dash_component_api.getLayout(id)?.props;
  const scales = () => JSON.parse(document.querySelector("[data-scales]").dataset.scales);
  const query = () => new URLSearchParams(location.search);
  let tableFilters = {};
  let refills = 0;

  /* From ranges along an axis, in display units or in the positions of words, to a filter. */
  function filterOf(name, ranges) {
    const { words, factor, offset } = scales().of[name];
    if (words) return words.filter((_, place) => ranges.some(([low, high]) => low <= place && place <= high)).join("|") || null;
    return ranges[0].map((end) => (end == null ? "" : Number((end * factor + offset).toPrecision(10)))).join("..");
  }

  function refillTable() {
    if (!document.querySelector("#table")) return;
    const standing = Object.entries(tableFilters).filter(([name, { filter }]) => query().get(`filter.${name}`) === filter);
    if (standing.length < Object.keys(tableFilters).length) {
      tableFilters = Object.fromEntries(standing);
      dash_ag_grid.getApi("table").setFilterModel(Object.fromEntries(standing.map(([name, { model }]) => [name, model])));
    }
    furnace.setProps("table-address", { data: `${location.search}&refill=${refills++}` });
  }

  const select = (number) => number && furnace.go({ design: number, "set.*": null });

  document.addEventListener("plotly_click", ({ target, detail }) => target.closest("#pareto") && select(detail?.points[0]?.customdata));

  document.addEventListener("plotly_selected", ({ detail }) => {
    if (!detail?.range) return;
    const ranges = ["x", "y"].map((axis) => [scales().axes[axis], detail.range[axis].toSorted((a, b) => a - b)]);
    furnace.go(Object.fromEntries(ranges.map(([name, range]) => [`filter.${name}`, filterOf(name, [range])])));
  });

  // Dash reports only changes, so a row that stayed selected could not be chosen again.
  document.addEventListener("shown", ({ target }) => {
    if (target.dataset.part !== "card") return;
    const row = propsOf("table")?.selectedRows?.[0];
    if (row && row.id !== query().get("design")) dash_ag_grid.getApi("table").deselectAll();
  });

  document.addEventListener("plotly_restyle", ({ target, detail }) => {
    for (const [key, value] of Object.entries(detail[0])) {
      const place = key.match(/^dimensions\[(\d+)\]\.constraintrange$/)?.[1];
      if (place === undefined) continue;
      const { name } = target.data[0].dimensions[place];
      const ends = (value ?? []).flat(2).filter((end) => end != null);
      const ranges = ends.flatMap((end, index) => (index % 2 ? [[ends[index - 1], end]] : []));
      furnace.go({ [`filter.${name}`]: ranges.length ? filterOf(name, ranges) : null });
    }
  });

  window.dashAgGridFunctions = {
    /* An estimate is rounded to `digits`. */
    furnaceFigure(value, digits) {
      if (value == null) return "–";
      return !digits && Math.abs(value) >= 1000 ? value.toFixed(0) : String(Number(value.toPrecision(digits || 4)));
    },
    furnacePreview({ api, rowIndex }) {
      const id = api.getDisplayedRowAtIndex(rowIndex ?? -1)?.id;
      if (id) furnace.setProps("picker-focus", { data: id });
    },
  };

  return {
    refillTable,
    // A table that is laid out anew reports that it has no filters. That must not take them out of the address.
    forgetTableFilters: () => void (tableFilters = {}),
    rowSelected: (rows) => void select(rows?.[0]?.["#"]),

    tableFiltered(models) {
      const changes = Object.fromEntries(Object.keys(tableFilters).map((name) => [`filter.${name}`, null]));
      tableFilters = {};
      for (const [name, model] of Object.entries(models ?? {})) {
        const { type, filter: first, filterTo: second } = model;
        const { words, names } = scales().of[name];
        const matches = () => words.filter((_, place) => names[place].toLowerCase().includes(first.toLowerCase())).join("|") || first;
        const filter = type === "contains" ? matches() : filterOf(name, [type === "lessThanOrEqual" ? [null, first] : [first, second]]);
        tableFilters[name] = { model, filter };
        changes[`filter.${name}`] = filter;
      }
      furnace.go(changes);
    },

    tableSorted(columns) {
      const sorted = columns?.find((column) => column.sort);
      if (columns) furnace.go({ sort: sorted ? (sorted.sort === "desc" ? "-" : "") + sorted.colId : null }, true);
    },
  };
})();
