// The Reader's slider and card. Without this file the slider has a button, and a card is a page.

const text = document.getElementById("text");
const card = document.getElementById("card");
const [closing, content] = card.children;
const slider = document.getElementById("top");
const hint = [...content.childNodes];
let chosen, asking;

// The best n never overlap, whatever n is, so the slider needs no new reading.
function showBest() {
  document.querySelector(".how-many output").value = slider.value;
  for (const link of text.children) {
    if (Number(link.dataset.rank) > slider.valueAsNumber) link.removeAttribute("href");
    else link.href = `${text.dataset.card}?key=${encodeURIComponent(link.dataset.key)}`;
  }
}

function choose(link, ...shown) {
  chosen?.removeAttribute("aria-current");
  chosen = link;
  link?.setAttribute("aria-current", "true");
  card.classList.toggle("open", Boolean(link));
  closing.hidden = !link;
  content.replaceChildren(...shown);
}

async function open(link) {
  asking = link;
  let markup;
  try {
    markup = await (await fetch(`${link.href}&inline=1`)).text();
  } catch {
    markup = '<p class="drawer" role="alert">The server cannot be reached. Try again in a moment.</p>';
  }
  if (asking !== link) return;
  choose(link, ...new DOMParser().parseFromString(markup, "text/html").body.childNodes);
  card.focus({ preventScroll: true });
  if (getComputedStyle(card).position === "fixed") link.scrollIntoView({ block: "nearest" });
}

function close() {
  chosen?.focus({ preventScroll: true });
  choose((asking = null), ...hint);
}

slider?.addEventListener("input", showBest);
document.getElementById("apply")?.remove();
closing.addEventListener("click", close);
document.addEventListener("keydown", (event) => event.key === "Escape" && close());
text.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  open(link);
});
