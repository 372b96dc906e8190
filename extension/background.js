// Asks the server on behalf of the popup and the page, so that no page comes near the token.

import { answer, savedSettings } from "./server.js";
import { inTab } from "./tab.js";

// Older browsers have this for session storage only.
chrome.storage.local.setAccessLevel?.({ accessLevel: "TRUSTED_CONTEXTS" }).catch(() => {});

chrome.runtime.onInstalled.addListener(async () => {
  await chrome.contextMenus.removeAll();
  chrome.contextMenus.create({ id: "lookUp", title: "Look up “%s” in StringNet", contexts: ["selection"] });
  chrome.contextMenus.create({ id: "highlight", title: "Highlight patterns", contexts: ["page"] });
  if (!(await savedSettings())) chrome.runtime.openOptionsPage();
});

chrome.contextMenus.onClicked.addListener(async ({ menuItemId, selectionText }, tab) => {
  try {
    await inTab(tab.id, menuItemId, selectionText ?? null);
  } catch {
    // The browser's own pages and its PDF viewer take no scripts.
    const url = `popup.html?${new URLSearchParams({ text: selectionText ?? "" })}`;
    chrome.windows.create({ url, type: "popup", width: 440, height: 600 });
  }
});

chrome.runtime.onMessage.addListener(({ question, subject }, sender, respond) => {
  answer(question, subject).then(respond, (error) => respond({ problem: error.message }));
  return true;
});
