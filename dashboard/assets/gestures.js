/* What the templates' data- attributes do: go, key, action, upload, download, pick and print. */
(() => {
  const MOST_UPLOADED = 5 * 2 ** 20;
  const BARE_NUMBER = /^[-+−]?[\p{N}.,][-\p{N}\s.,/⁄]*(e[-+]?\d+)?$/iu; // such as 2.5, 1 1/2 or ¾
  const TYPING_PAUSE = 600;
  const { enqueue, requestOf } = furnaceActions;
  let pause;

  function send(element) {
    clearTimeout(pause);
    element.typing = false;
    enqueue(requestOf(element));
  }

  function setKey(element, replace) {
    const { key, stops, symbol, also } = element.dataset;
    let value = String(stops ? JSON.parse(stops)[element.value] : element.value).trim();
    if (symbol && BARE_NUMBER.test(value)) value += ` ${symbol}`;
    furnace.go({ [key]: value || null, ...JSON.parse(also ?? "{}") }, replace);
  }

  async function download(kind) {
    if (kind === "report.html") furnace.say("Writing the report. Its analyses can take a few seconds.");
    const response = await fetch(`/downloads/${kind}${location.search}`);
    const disposition = response.headers.get("Content-Disposition");
    if (!disposition) return furnace.say((await response.json()).error, true);
    const [, encoded] = disposition.match(/filename\*=UTF-8''(.*)$/) ?? [];
    const name = encoded ? decodeURIComponent(encoded) : disposition.match(/filename="?([^";]*)/)[1];
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(await response.blob()), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='/']:not([data-action])");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      return enqueue(() => furnace.open(link.href));
    }
    // A jump within the page stays out of the history, where a step back lays the page out anew.
    const anchor = event.target.closest("a[href^='#']");
    if (anchor) {
      event.preventDefault();
      const target = document.getElementById(anchor.hash.slice(1));
      target.tabIndex = -1;
      target.open = true;
      target.focus({ preventScroll: true });
      return target.scrollIntoView();
    }
    const button = event.target.closest("button, a[data-action]");
    const data = button?.dataset ?? {};
    if (data.action) event.preventDefault();
    // The second click of a double click would meet the next item, which has taken the place of the first.
    if (data.action && event.detail > 1 && !("repeats" in data)) return;
    if (data.confirm && !confirm(data.confirm)) return;
    if ("slow" in data) button.ariaBusy = true; // until its part is shown anew
    if (data.go) furnace.go(JSON.parse(data.go));
    if (data.action) send(button);
    // A download waits for the edits before it, but holds up none after it.
    if (data.download) enqueue(() => void download(data.download).catch(() => furnace.say("The file could not be made. The dashboard's terminal has the cause.", true)));
    if (data.pick) enqueue(() => furnace.setProps("picking", { data: { path: data.pick, query: location.search, at: Date.now() } }));
    if ("print" in data) print();
  });

  document.addEventListener("input", ({ target }) => {
    if (!target.dataset.key && !target.dataset.action) return;
    // One drag is one step of the browser's history.
    if (target.type === "range") setKey(target, Boolean(target.typing));
    target.typing = true;
    if (target.tagName === "TEXTAREA") {
      clearTimeout(pause);
      pause = setTimeout(() => {
        send(target);
        target.typing = true;
      }, TYPING_PAUSE);
    }
  });

  document.addEventListener("change", ({ target }) => {
    const { key, action, upload } = target.dataset;
    target.typing = false;
    if (key && target.type !== "range") {
      // The box is to show what the address says, even if that is what it showed before.
      const part = target.closest("[data-part]");
      part.shown = null;
      setKey(target, false);
      furnaceFragments.refresh(part.dataset.part);
    }
    if (action) send(target);
    if (upload && target.files.length) {
      const [file] = target.files;
      const query = new URLSearchParams(location.search);
      query.set("name", file.name);
      // One byte over the limit is enough for the server to refuse it.
      enqueue({ url: `/uploads/${upload}?${query}`, query: location.search, file: file.slice(0, MOST_UPLOADED + 1) });
      target.value = "";
    }
  });

  // The title is a text area only so that it can wrap.
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches(".study-title")) return;
    event.preventDefault();
    send(event.target);
  });

  document.addEventListener("focusout", ({ target }) => (target.typing = false));
})();
