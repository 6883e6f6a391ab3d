/* What the catalog's table calls. */
const picksOne = (api) => api.getGridOption("rowSelection").mode === "singleRow";

window.dashAgGridFunctions = {
  furnaceFigure(value) {
    if (value == null) return "–";
    return Math.abs(value) >= 1000 ? value.toFixed(0) : String(Number(value.toPrecision(4)));
  },
  /* Where one entry is picked, the row that is selected is the one whose figures are shown, however it was reached. */
  furnacePreview({ api, rowIndex }) {
    const row = api.getDisplayedRowAtIndex(rowIndex ?? -1);
    if (!row) return;
    if (picksOne(api)) row.setSelected(true);
    furnace.setProps("picker-focus", { data: row.id });
  },
  furnaceSelected({ api }) {
    const [row] = api.getSelectedNodes();
    if (row && picksOne(api)) furnace.setProps("picker-focus", { data: row.id });
  },
  /* A search that hides the selected entry selects its first match. */
  furnaceSearched({ api }) {
    if (!picksOne(api) || api.getSelectedNodes().some((row) => row.displayed)) return;
    api.deselectAll();
    dashAgGridFunctions.furnacePreview({ api, rowIndex: 0 });
  },
};
