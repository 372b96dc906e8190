// Calls a function of page.js in a tab, which the browser allows only after the user has clicked the extension there.

async function run(tabId, func, ...args) {
  const [{ result }] = await chrome.scripting.executeScript({ target: { tabId }, func, args });
  return result;
}

// Changes nothing in the tab.
export const glance = (tabId) =>
  run(tabId, () => ({ selection: String(getSelection()), state: globalThis.stringnetPage?.state?.() }));

export async function inTab(tabId, action, argument = null) {
  if (!(await run(tabId, () => Object.hasOwn(globalThis, "stringnetPage")))) {
    const styles = await (await fetch("card.css")).text();
    await chrome.scripting.insertCSS({ target: { tabId }, files: ["highlights.css"] });
    await chrome.scripting.executeScript({ target: { tabId }, files: ["views.js", "page-text.js", "page.js"] });
    await run(tabId, (styles) => stringnetPage.setStyles(styles), styles);
  }
  return run(tabId, (action, argument) => stringnetPage[action](argument), action, argument);
}
