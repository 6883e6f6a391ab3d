/* Shows HTML that the server's templates have escaped, and keeps named parts in step with the address. */
window.furnaceFragments = (() => {
  const POLL_ACTIVE = 600;
  const POLL_IDLE = 2500;
  const SLOW_DELAY = 400;
  const FAILURE = `<p class="remark broken" role="alert">This view could not be made. The dashboard's terminal has the cause.</p>`;
  const wanted = new Set();
  let fetching = false;

  // Only plots in sight are drawn, which keeps a what-if step quick however long the sheet is.
  const sight = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      target.inSight = isIntersecting;
      if (isIntersecting) furnacePlots.draw(target);
    }
  });

  // A plot that was drawn before its box had a size, as in a dialog that is opening, would be cut off.
  const sizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.clientWidth && Math.abs(target._fullLayout?.width - target.clientWidth) > 2) Plotly.Plots.resize(target);
    }
  });

  addEventListener("beforeprint", () => furnacePlots.drawAll(document.body));

  /* Changes `old` into `fresh` in place, so that focus, drags, folds and plots survive. */
  function morph(old, fresh) {
    if (old.nodeType !== Node.ELEMENT_NODE) {
      if (old.data !== fresh.data) old.data = fresh.data;
    } else if (old.classList.contains("plot")) {
      for (const name of ["data-figure", "data-marks", "aria-label", "style"]) old.setAttribute(name, fresh.getAttribute(name));
    } else if (old.matches("details.wide:not([open])") && old.firstChild.isEqualNode(fresh.firstChild)) {
      // What is folded away is brought up to date when it is opened.
      old.pending = fresh;
    } else if (!(old.tagName === "OPTGROUP" && old.isEqualNode(fresh))) {
      old.pending = null;
      const value = fresh.value;
      const open = old.open || fresh.hasAttribute("data-unfold");
      for (const { name } of [...old.attributes]) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
      for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
      morphChildren(old, fresh);
      if (old.tagName === "DETAILS") old.open = open;
      if (old.type === "checkbox") old.checked = fresh.checked;
      if (old.matches("input:not([type=file]), select, textarea") && !old.typing && old.value !== value) old.value = value;
    }
  }

  document.addEventListener("toggle", ({ target }) => target.open && target.pending && morph(target, target.pending), true);

  const alike = (a, b) =>
    a.nodeName === b.nodeName && a.id === b.id && a.classList?.contains("plot") === b.classList?.contains("plot");

  function morphChildren(parent, fresh) {
    let old = parent.firstChild;
    for (const node of [...fresh.childNodes]) {
      let match = old;
      if (node.id) while (match && match.id !== node.id) match = match.nextSibling;
      if (match && alike(match, node)) {
        while (old !== match) old = drop(old);
        morph(old, node);
        old = old.nextSibling;
      } else {
        parent.insertBefore(node, old);
        if (old && !old.id && !node.id) old = drop(old);
      }
    }
    while (old) old = drop(old);
  }

  function drop(node) {
    const next = node.nextSibling;
    release(node);
    node.remove();
    return next;
  }

  function release(node) {
    for (const plot of node.matches?.(".plot") ? [node] : (node.querySelectorAll?.(".plot") ?? [])) {
      sight.unobserve(plot);
      sizes.unobserve(plot);
      Plotly.purge(plot);
    }
  }

  function show(element, html) {
    if (!element || element.shown === html) return;
    element.shown = html;
    const template = document.createElement("template");
    template.innerHTML = html;
    morphChildren(element, template.content);
    for (const plot of element.querySelectorAll(".plot")) {
      sight.observe(plot);
      sizes.observe(plot);
      if (plot.inSight) furnacePlots.draw(plot);
    }
    element.dispatchEvent(new CustomEvent("shown", { bubbles: true }));
  }

  const partElement = (name) => document.querySelector(`[data-part="${name}"]`);

  const partNames = (selector) => [...document.querySelectorAll(`[data-part]${selector}`)].map((element) => element.dataset.part);

  /* The HTML by part, for the address as it is now. Null if the server does not answer. */
  async function fetchParts(names) {
    const parts = await fetch(`/parts/${names}${location.search}`).then((response) => (response.ok ? response.json() : {})).catch(() => null);
    document.body.classList.toggle("offline", !parts);
    return parts;
  }

  /* A slow part comes by a request of its own, after the others, so that it holds none of them up. */
  function fetchSlowly(element) {
    clearTimeout(element.waiting);
    element.ariaBusy = true;
    element.waiting = setTimeout(async () => {
      if (!element.isConnected) return;
      const [name, turn] = [element.dataset.part, element.waiting];
      const parts = !fetching && (await fetchParts([name]));
      if (!element.isConnected || element.waiting !== turn) return;
      if (!parts) return fetchSlowly(element);
      element.ariaBusy = null;
      show(element, parts[name] ?? FAILURE);
    }, SLOW_DELAY);
  }

  /* One request at a time, always for the newest address, so that a drag never builds up a queue.
     Without names it takes every part that follows the address. */
  async function refresh(...names) {
    for (const name of names.length ? names : partNames(":not(.still, #setup)")) {
      if (partElement(name)?.matches(".slow")) fetchSlowly(partElement(name));
      else wanted.add(name);
    }
    if (fetching) return;
    fetching = true;
    await Promise.resolve(); // parts that appear together are fetched together
    try {
      while (wanted.size) {
        const elements = [...wanted].map(partElement).filter(Boolean);
        const asked = elements.map((element) => element.dataset.part);
        wanted.clear();
        const parts = asked.length ? await fetchParts(asked) : {};
        if (!parts) {
          asked.forEach((name) => wanted.add(name)); // they come with the next request that is answered
          break;
        }
        for (const element of elements) if (element.isConnected) show(element, parts[element.dataset.part] ?? FAILURE);
      }
    } finally {
      fetching = false;
    }
  }

  /* A run's status carries a stamp that changes whenever its search, wherever it was started, stores more. */
  let polling;
  document.addEventListener("shown", ({ target }) => {
    const live = target.querySelector("[data-live]");
    if (!live) return;
    const before = target.live;
    target.live = JSON.parse(live.dataset.live);
    if (before && before.phase !== target.live.phase) furnace.showPage();
    else if (before && (before.stamp !== target.live.stamp || before.active !== target.live.active)) refresh(...partNames(""));
    poll();
  });

  function poll() {
    clearTimeout(polling);
    const status = partElement("status");
    if (!status) return;
    polling = setTimeout(async () => {
      if (!document.hidden) await refresh("status");
      poll();
    }, status.live?.active ? POLL_ACTIVE : POLL_IDLE);
  }

  function Fragment({ id, html, part, className }) {
    const ref = React.useRef();
    React.useEffect(() => {
      if (html || !part) show(ref.current, html);
      else {
        if (ref.current.shown === undefined) ref.current.innerHTML = '<p class="loading">Loading…</p>';
        refresh(part);
      }
    });
    React.useEffect(() => {
      const element = ref.current;
      return () => release(element);
    }, []);
    return React.createElement("div", { id, ref, className, "data-part": part || undefined });
  }

  window.furnaceComponents = { Fragment };
  return { show, refresh, partElement };
})();
