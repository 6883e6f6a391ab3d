/* What the catalog's table calls. */
const picksOne = (api) => api.getGridOption("rowSelection").mode === "singleRow";

window.dashAgGridFunctions = {
  furnaceFigure(value) {
    if (value == null) return "–";
    return Math.abs(value) >= 1000 ? value.toFixed(0) : String(Number(value.toPrecision(4)));
  },
  furnacePreview({ api, rowIndex }) {
    const row = api.getDisplayedRowAtIndex(rowIndex ?? -1);
    if (picksOne(api)) row?.setSelected(true);
    else if (row) furnace.setProps("picker-focus", { data: row.id });
  },
  /* Where one entry is picked, the selected row is in the list, and its figures are shown, however it was reached. */
  furnaceFollowSelection({ api }) {
    if (!picksOne(api)) return;
    const row = api.getSelectedNodes().find((each) => each.displayed) ?? api.getDisplayedRowAtIndex(0);
    if (!row) return api.deselectAll();
    row.setSelected(true);
    furnace.setProps("picker-focus", { data: row.id });
  },
};
