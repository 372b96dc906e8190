// Runs in a page. Highlights are painted over ranges, so nothing in the page's body is touched.

globalThis.stringnetPage = (() => {
  const NOTABLE = 0.35; // the server's default
  const ITS_OWN = "a[href], button, input, select, textarea, label, summary, [role=button], [role=link], [onclick]";
  const MARGIN = 8;
  const views = stringnetViews;
  const sheet = new CSSStyleSheet();
  let matches = null; // best first
  let shown = 0;
  let notes = [];
  let host = null;

  const state = () => (matches ? { count: matches.length, shown, notes } : null);

  function showBest(count) {
    shown = count;
    const best = matches.slice(0, shown);
    CSS.highlights.set("stringnet", new Highlight(...best.flatMap((match) => match.words)));
    CSS.highlights.set("stringnet-filling", new Highlight(...best.flatMap((match) => match.fillings)));
    return state();
  }

  // A phrasal pattern's words are painted, and the noun phrases between them are underlined.
  function placed(page, { start, end, fillings = [], ...match }) {
    const edges = [start, ...fillings.flatMap((one) => [one.start, one.end]), end];
    const pieces = edges.slice(1).map((edge, place) => edge > edges[place] && page.range(edges[place], edge));
    const [words, between] = [0, 1].map((kind) => pieces.filter((piece, place) => piece && place % 2 === kind));
    return { ...match, range: page.range(start, end), words, fillings: between };
  }

  async function highlight() {
    const page = stringnetText();
    const found = await views.ask("read", page.text);
    if (found.problem) {
      openCard(null, views.problem(found));
      return found;
    }
    matches = found.matches
      .sort((one, other) => one.rank - other.rank)
      .map((match) => placed(page, match))
      .filter((match) => match.range);
    notes = [...found.notes, ...(page.cut ? ["The page is long, so only its first part was read."] : [])];
    return showBest(matches.filter((match) => match.score >= NOTABLE).length);
  }

  function clear() {
    closeCard();
    for (const name of ["stringnet", "stringnet-filling"]) CSS.highlights.delete(name);
    matches = null;
    return state();
  }

  function closeCard() {
    host?.remove();
    host = null;
    CSS.highlights.delete("stringnet-chosen");
  }

  // The shadow root is closed, since the examples may come from a private corpus.
  function openCard(beside, content) {
    closeCard();
    const body = views.element("div", { ariaLive: "polite" }, content);
    const closing = views.element("button", { className: "closing", ariaLabel: "Close", onclick: closeCard }, "×");
    const card = views.element("div", { className: "card", role: "dialog", ariaLabel: "StringNet", popover: "manual" }, closing, body);
    host = document.createElement("stringnet-card");
    host.style.cssText = "all: initial !important; position: absolute !important";
    const root = host.attachShadow({ mode: "closed" });
    root.adoptedStyleSheets = [sheet];
    root.append(card);
    document.documentElement.append(host);
    card.showPopover();
    const { left = innerWidth, top = 0, bottom = 0 } = beside ?? {};
    const below = innerHeight - bottom > Math.min(top, 420);
    card.style.left = `${Math.max(MARGIN, Math.min(left, document.documentElement.clientWidth - card.offsetWidth - MARGIN))}px`;
    card.style[below ? "top" : "bottom"] = `${(below ? bottom : innerHeight - top) + MARGIN}px`;
    card.style.maxHeight = `${Math.max(160, (below ? innerHeight - bottom : top) - 2 * MARGIN)}px`;
    return body;
  }

  function lookUp(text) {
    const selection = getSelection();
    const beside = selection.isCollapsed ? null : selection.getRangeAt(0).getBoundingClientRect();
    return views.showLookUp(openCard(beside, ""), text);
  }

  // It only listens: links and controls keep their clicks, and no click is stopped.
  function onClick({ isTrusted, target, clientX: x, clientY: y }) {
    if (!isTrusted || target === host) return;
    closeCard();
    if (!matches || target.closest?.(ITS_OWN) || !getSelection().isCollapsed) return;
    const isHit = (box) => box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
    for (const { range, key } of matches.slice(0, shown)) {
      const box = range.intersectsNode(target) && [...range.getClientRects()].find(isHit);
      if (!box) continue;
      views.showCard(openCard(box, ""), key);
      CSS.highlights.set("stringnet-chosen", Object.assign(new Highlight(range), { priority: 1 }));
      return;
    }
  }

  addEventListener("click", onClick, { capture: true, passive: true });
  addEventListener("keydown", ({ key }) => key === "Escape" && closeCard(), { capture: true, passive: true });
  return { highlight, showBest, clear, lookUp, state, setStyles: (styles) => sheet.replaceSync(styles) };
})();
