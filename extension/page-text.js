// The prose of a page as one text, and the way back from a span of that text to a range of the page.

globalThis.stringnetText = () => {
  const MAX_TEXT = 200_000; // the server's limit
  const NO_PROSE = "script, style, noscript, textarea, select, input, button, nav, svg, math, code, kbd, samp, rt, iframe";
  const pieces = [];
  let text = "";

  function visit(node, style) {
    if (text.length > MAX_TEXT) return;
    if (node.nodeType === Node.TEXT_NODE && style.visibility === "visible") {
      pieces.push({ node, data: node.data, start: text.length });
      text += style.whiteSpaceCollapse === "collapse" ? node.data.replace(/\s/g, " ") : node.data;
    }
    if (node.nodeType !== Node.ELEMENT_NODE) return;
    const own = getComputedStyle(node);
    if (own.display === "none") return;
    const isBlock = !/^(inline|contents|ruby)/.test(own.display);
    if (isBlock && !text.endsWith("\n\n")) text += "\n\n";
    if (node.localName === "br") text += "\n";
    else if (node.matches(NO_PROSE) || node.isContentEditable) text += " … "; // no pattern crosses it
    else {
      const folded = node.matches("details:not([open])");
      for (const child of folded ? node.querySelectorAll(":scope > summary") : node.childNodes) visit(child, own);
    }
    if (isBlock && !text.endsWith("\n\n")) text += "\n\n";
  }

  if (document.body) visit(document.body);
  const cut = text.length > MAX_TEXT;
  text = text.slice(0, MAX_TEXT).toWellFormed();
  // The server counts code points, and a page UTF-16 units.
  const units = [0];
  for (const character of text) units.push(units.at(-1) + character.length);

  // Null where the page has changed since.
  function range(start, end) {
    const first = pieces.findLast((piece) => piece.start <= units[start]);
    const last = pieces.findLast((piece) => piece.start < units[end]);
    if (![first, last].every((piece) => piece?.node.isConnected && piece.node.data === piece.data)) return null;
    const found = new Range();
    found.setStart(first.node, Math.min(units[start] - first.start, first.data.length));
    found.setEnd(last.node, Math.min(units[end] - last.start, last.data.length));
    return found;
  }

  return { text, cut, range };
};
