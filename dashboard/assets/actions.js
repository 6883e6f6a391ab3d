/* Sends the user's changes one after another, so that a click on Find designs comes after the edit before it.
   What was typed waits until the server has it, even over a reload. All else is dropped when a change before it fails. */
window.furnaceActions = (() => {
  const RETRY_DELAY = 1500;
  const STORED = ["edit", "note"]; // the other actions of a box only change the address
  let waiting = [];
  let sending = false;
  let retry;

  const sourceOf = (query) => ["folder", "example", "draft", "pin"].map((key) => new URLSearchParams(query).get(key)).join();

  function withKeys(query, keys) {
    const all = Object.entries({ ...Object.fromEntries(new URLSearchParams(query)), ...keys });
    return `?${new URLSearchParams(all.filter(([, value]) => value !== null))}`;
  }

  /* `box` is the control that holds the value. A draft takes a change only for the revision that the user saw. */
  function request(name, asked, box) {
    const seen = JSON.parse(document.querySelector("[data-seen]")?.dataset.seen ?? "{}");
    return { name, query: location.search, asked: { ...seen, ...asked }, typed: Boolean(box) && STORED.includes(name), box };
  }

  function requestOf(element) {
    const value = element.type === "checkbox" ? element.checked : element.value;
    const box = element.matches("button, a") ? undefined : element;
    return request(element.dataset.action, { value, ...JSON.parse(element.dataset.with ?? "{}") }, box);
  }

  /* A job is a request, or a function to call in its turn. */
  function enqueue(job) {
    waiting.push(job);
    flush();
  }

  async function flush() {
    if (sending) return;
    sending = true;
    clearTimeout(retry);
    while (waiting.length) {
      const [job] = waiting;
      try {
        if (typeof job === "function") await job();
        else if (!(await deliver(job))) break;
      } catch {
        refuse(job, "The dashboard could not do that. Its terminal has the cause.");
      }
      waiting = waiting.filter((other) => other !== job);
    }
    sending = false;
  }

  /* Returns whether the server answered. */
  async function deliver(job) {
    const options = job.file ? { body: job.file } : { headers: { "Content-Type": "application/json" }, body: JSON.stringify(job.asked) };
    const response = await fetch(job.url ?? `/actions/${job.name}${job.query}`, { method: "POST", ...options }).catch(() => null);
    document.body.classList.toggle("offline", !response);
    if (!response) return keepForLater();
    // The box is to show what is stored, even if that is what it showed before.
    const part = job.box?.closest("[data-part]");
    if (part) part.shown = null;
    job.box?.removeAttribute("data-unsaved");
    const answer = await response.json();
    if (answer.error) refuse(job, answer.error);
    else follow(job, answer);
    return true;
  }

  function keepForLater() {
    if (waiting.some((job) => !job.typed)) furnace.say("Nothing was done, because the dashboard does not answer.", true);
    waiting = waiting.filter((job) => job.typed);
    for (const { box } of waiting) box?.setAttribute("data-unsaved", "");
    if (waiting.length) document.querySelector("#readiness")?.replaceChildren("Not saved yet. The marked value is sent once the dashboard answers.");
    retry = setTimeout(flush, RETRY_DELAY);
    return false;
  }

  function refuse({ box }, message) {
    furnace.say(message, true);
    waiting = waiting.filter((job) => job.typed);
    if (box) box.typing = false;
    if (box?.tagName === "INPUT") box.value = box.defaultValue;
    const setup = furnaceFragments.partElement("setup");
    if (setup) setup.shown = null;
    furnaceFragments.refresh("setup");
  }

  function follow(job, answer) {
    if (answer.say) furnace.say(answer.say);
    if (answer.go) return furnace.open(answer.go);
    const source = sourceOf(job.query);
    const isAsSent = job.query === location.search;
    // The changes that wait were made on top of this one.
    for (const later of waiting.filter((other) => answer.revision && other.asked && sourceOf(other.query) === source)) {
      later.asked.revision = answer.revision;
      if (answer.replace) later.query = withKeys(later.query, answer.replace);
    }
    if (source !== sourceOf(location.search)) return;
    if (answer.keys) furnace.go(answer.keys);
    for (const later of waiting.filter((other) => answer.keys && other.query === job.query && other !== job)) later.query = location.search;
    if (answer.replace) furnace.rewrite(answer.replace, true);
    for (const [part, html] of Object.entries(answer.html ?? {})) {
      const element = furnaceFragments.partElement(part);
      if (element) element.shown = null;
      // HTML for another address, as in other units, is fetched anew.
      if (isAsSent) furnaceFragments.show(element, html);
      else furnaceFragments.refresh(part);
    }
    furnaceFragments.refresh();
  }

  addEventListener("pagehide", () => {
    const box = document.activeElement;
    const unsent = [...waiting, ...(box?.typing && box.dataset.action ? [requestOf(box)] : [])].filter((job) => job.typed);
    sessionStorage.setItem("unsent", JSON.stringify(unsent.map((job) => ({ ...job, box: undefined }))));
    // The tab may be closing for good, and a note that arrives twice does no harm.
    for (const { query, asked } of unsent.filter((job) => job.name === "note")) {
      navigator.sendBeacon(`/actions/note${query}`, new Blob([JSON.stringify(asked)], { type: "application/json" }));
    }
  });

  addEventListener("pageshow", () => {
    waiting = JSON.parse(sessionStorage.getItem("unsent") ?? "[]");
    sessionStorage.removeItem("unsent");
  });

  /* The check of a study takes seconds, so the form does not wait for it. Only the newest form gets its result. */
  let checking = false;
  async function check() {
    const setup = furnaceFragments.partElement("setup");
    if (!setup?.querySelector("[data-check]") || checking) return;
    const shown = setup.shown;
    checking = true;
    const response = await fetch(`/parts/checked-setup${location.search}`).catch(() => null);
    const html = response?.ok && (await response.json())["checked-setup"];
    checking = false;
    if (!setup.isConnected || setup.shown !== shown) check();
    else if (!response) setTimeout(check, RETRY_DELAY);
    else if (!html) setup.querySelector("[data-check]")?.replaceChildren("The check failed. The dashboard's terminal has the cause.");
    else if (!waiting.some((job) => job.typed)) furnaceFragments.show(setup, html);
  }

  document.addEventListener("shown", () => {
    flush();
    check();
  });

  return { enqueue, request, requestOf };
})();
