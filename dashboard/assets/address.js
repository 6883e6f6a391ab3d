/* The address bar is the one state of the view: controls change it, and everything shown follows it. */
window.furnace = (() => {
  const PAGE_KEYS = /^(folder|example|draft|pin|tab|question|units)$/;
  const setProps = (id, props) => dash_clientside.set_props(id, props);
  let visits = 0;

  /* The units that the user chose last hold for every address that names none. */
  function currentAddress() {
    const units = localStorage.getItem("units");
    if (units && !new URLSearchParams(location.search).has("units")) rewrite({ units }, true);
    return { path: location.pathname, query: location.search, visit: visits++ };
  }

  const showPage = () => setProps("address", { data: currentAddress() });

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
    const keys = [...new URLSearchParams(location.search).keys()];
    // A what-if stays with its design, although a filter may change the one that is recommended.
    const isWhatIf = [...keys, ...Object.keys(changes)].some((key) => key.startsWith("set."));
    const design = document.querySelector("[data-shown]")?.dataset.shown;
    if (isWhatIf && design && !keys.includes("design")) changes = { design, ...changes };
    if (Object.keys(changes).some((key) => key.startsWith("filter."))) changes = { page: null, ...changes };
    if (changes.units) localStorage.setItem("units", changes.units);
    const changed = rewrite(changes, replace);
    if (changed.some((key) => PAGE_KEYS.test(key))) return showPage();
    furnaceExplore.highlight();
    if (changed.length) furnaceFragments.refresh();
  }

  function say(message, failed = false) {
    const text = /^\S+:/.test(message) ? message : message[0].toUpperCase() + message.slice(1);
    const notice = { action: "show", id: `notice-${visits++}`, message: text, color: failed ? "red" : "blue", withBorder: true, autoClose: failed ? 12000 : 3000 };
    setProps("notices", { sendNotifications: [notice] });
  }

  addEventListener("popstate", showPage);
  return { currentAddress, showPage, open, rewrite, go, say, setProps };
})();
