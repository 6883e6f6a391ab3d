/* The address bar is the one state of the view: controls change it, and everything shown follows it. */
window.furnace = (() => {
  const PAGE_KEYS = /^(folder|example|draft|tab|units)$/;
  const TABLE_KEYS = /^(others|sort|filter\..*)$/;
  const setProps = (id, props) => dash_clientside.set_props(id, props);
  let visits = 0;

  /* The units that the user chose last hold for every address that names none. */
  function currentAddress() {
    const units = localStorage.getItem("units");
    if (units && !new URLSearchParams(location.search).has("units")) rewrite({ units }, true);
    return { path: location.pathname, query: location.search, visit: visits++ };
  }

  function showPage() {
    window.furnaceExplore?.forgetTableFilters();
    setProps("address", { data: currentAddress() });
  }

  function open(url) {
    const target = new URL(url, location);
    const units = new URLSearchParams(location.search).get("units");
    if (units && !target.searchParams.has("units")) target.searchParams.set("units", units);
    history.pushState(null, "", target);
    scrollTo(0, 0);
    showPage();
  }

  /* Sets keys of the address. Null removes one, and "set.*" stands for all that begin so. */
  function rewrite(changes, replace) {
    const before = new URLSearchParams(location.search);
    const after = new URLSearchParams(before);
    for (const [key, value] of Object.entries(changes)) {
      if (key.endsWith("*")) [...before.keys()].filter((old) => old.startsWith(key.slice(0, -1))).forEach((old) => after.delete(old));
      else if (value === null) after.delete(key);
      else after.set(key, value);
    }
    const changed = [...new Set([...before.keys(), ...after.keys()])].filter((key) => before.get(key) !== after.get(key));
    if (changed.length) history[replace ? "replaceState" : "pushState"](null, "", `${location.pathname}?${after}`.replaceAll("%2F", "/"));
    return changed;
  }

  function go(changes, replace = false) {
    const changed = rewrite(changes, replace);
    if (changed.some((key) => PAGE_KEYS.test(key))) return showPage();
    if (changed.some((key) => TABLE_KEYS.test(key))) furnaceExplore.refillTable();
    if (changed.length) furnaceFragments.refresh();
  }

  function controlChanged() {
    const { triggered, triggered_id: id } = dash_clientside.callback_context;
    if (triggered.length !== 1 || !id || !triggered[0].value) return;
    if (id.view === "units") localStorage.setItem("units", triggered[0].value);
    go({ [id.view]: triggered[0].value });
  }

  function say(message, failed = false) {
    const text = /^\S+:/.test(message) ? message : message[0].toUpperCase() + message.slice(1);
    const notice = { action: "show", id: `notice-${visits++}`, message: text, color: failed ? "red" : "blue", withBorder: true, autoClose: failed ? 12000 : 3000 };
    setProps("notices", { sendNotifications: [notice] });
  }

  addEventListener("popstate", showPage);
  return { currentAddress, showPage, open, rewrite, go, controlChanged, say, setProps };
})();
