/* What the catalog's table calls. */
window.dashAgGridFunctions = {
  furnaceFigure(value) {
    if (value == null) return "–";
    return Math.abs(value) >= 1000 ? value.toFixed(0) : String(Number(value.toPrecision(4)));
  },
  furnacePreview({ api, rowIndex }) {
    const id = api.getDisplayedRowAtIndex(rowIndex ?? -1)?.id;
    if (id) furnace.setProps("picker-focus", { data: id });
  },
};
