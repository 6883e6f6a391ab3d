/* What the templates' data- attributes do: go, key, action, upload, download, pick, print and undo. */
window.furnaceGestures = (() => {
  const MOST_UPLOADED = 5 * 2 ** 20;
  const BARE_NUMBER = /^[-+−]?[\p{N}.,][-\p{N}\s.,/⁄]*(e[-+]?\d+)?$/iu; // such as 2.5, 1 1/2 or ¾
  const TYPING_PAUSE = 600;
  const earlierTexts = [];
  let queue = Promise.resolve();
  let pause;

  const unanswered = () => furnace.say("The dashboard could not do that. Its terminal has the cause.", true);

  /* Requests go one after another, so that a click on Search comes after the edit before it. */
  function enqueue(request) {
    queue = queue.then(request).catch(unanswered);
  }

  async function post(url, options) {
    const page = location.pathname;
    const answer = await (await fetch(url, { method: "POST", ...options })).json();
    if (answer.error) return furnace.say(answer.error, true);
    if (answer.say) furnace.say(answer.say);
    if (answer.go) return furnace.open(answer.go);
    if (page !== location.pathname) return;
    if (answer.keys) furnace.go(answer.keys);
    if (answer.replace) furnace.rewrite(answer.replace, true);
    if (answer.before !== undefined) earlierTexts.push([location.search, answer.before]);
    for (const [part, html] of Object.entries(answer.html ?? {})) {
      const element = furnaceFragments.partElement(part);
      if (element) element.shown = null;
      furnaceFragments.show(element, html);
    }
    furnaceFragments.refresh();
  }

  const upfrontPaths = () => document.querySelector("[data-upfront]")?.dataset.upfront;

  /* The check of a study takes seconds, so the form does not wait for it. Only the newest form gets its result. */
  let checking = false;
  async function check() {
    const setup = furnaceFragments.partElement("setup");
    const marker = setup?.querySelector("[data-check]");
    if (!marker || checking) return;
    const [shown, query] = [setup.shown, new URLSearchParams(location.search)];
    query.set("edited", JSON.parse(marker.dataset.check).edited);
    query.set("upfront", upfrontPaths());
    checking = true;
    const parts = await (await fetch(`/parts/checked-setup?${query}`).finally(() => (checking = false))).json();
    enqueue(() => (setup.isConnected && setup.shown === shown ? furnaceFragments.show(setup, parts["checked-setup"]) : void check()));
  }
  document.addEventListener("shown", () => check().catch(unanswered));

  function act(name, asked) {
    enqueue(() => {
      const upfront = upfrontPaths();
      const options = { headers: { "Content-Type": "application/json" }, body: JSON.stringify({ upfront, ...asked }) };
      return post(`/actions/${name}${location.search}`, options);
    });
  }

  function send(element) {
    clearTimeout(pause);
    element.typing = false;
    const value = element.type === "checkbox" ? element.checked : element.value;
    act(element.dataset.action, { value, ...JSON.parse(element.dataset.with ?? "{}") });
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

  function undo() {
    const [query, text] = earlierTexts.at(-1) ?? [];
    if (query !== location.search) return furnace.say("There is nothing to undo.");
    earlierTexts.pop();
    act("edit", { do: "restore", value: text });
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='/']");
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
      target.focus({ preventScroll: true });
      return target.scrollIntoView();
    }
    const button = event.target.closest("button");
    const data = button?.dataset ?? {};
    if (data.confirm && !confirm(data.confirm)) return;
    if (data.go) furnace.go(JSON.parse(data.go));
    if (data.action) send(button);
    // A download waits for the edits before it, but holds up none after it.
    if (data.download) enqueue(() => void download(data.download).catch(unanswered));
    if (data.pick) enqueue(() => furnace.setProps("picking", { data: { path: data.pick, query: location.search, at: Date.now() } }));
    if ("undo" in data) enqueue(undo);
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
    if (key && target.type !== "range") setKey(target, false);
    if (action) send(target);
    if (upload && target.files.length) {
      const [file] = target.files;
      const query = new URLSearchParams(location.search);
      query.set("name", file.name);
      // One byte over the limit is enough for the server to refuse it.
      enqueue(() => post(`/uploads/${upload}?${query}`, { body: file.slice(0, MOST_UPLOADED + 1) }).finally(() => (target.value = "")));
    }
  });

  // The title is a text area only so that it can wrap.
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches(".study-title")) return;
    event.preventDefault();
    send(event.target);
  });

  document.addEventListener("focusout", ({ target }) => (target.typing = false));
  return { act };
})();
