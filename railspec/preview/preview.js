// Puts each new page in place of the old one, and keeps the reader where they were.
const editor = globalThis.acquireVsCodeApi?.();
const bar = () => document.getElementById("preview");
/** The page as it was sent, without what the reader has opened in it. */
let sent = document.body.cloneNode(true);

function update(text) {
  const page = new DOMParser().parseFromString(text, "text/html");
  const restore = readersPlace();
  const wasStale = bar().classList.contains("stale");
  const wasOpen = bar().firstElementChild.open;
  patch(document.body, sent, page.body);
  sent = page.body;
  document.title = page.title;
  document.documentElement.lang = page.documentElement.lang;
  if (wasOpen && !wasStale) bar().firstElementChild.open = true;
  tell(null);
  restore();
}

/** Only what has changed is laid out again. */
function patch(shown, old, wanted) {
  if (old.isEqualNode(wanted)) return;
  const alike = old.cloneNode().isEqualNode(wanted.cloneNode());
  if (alike && wanted.matches("body, section") && old.children.length === wanted.children.length) {
    [...shown.children].forEach((part, n) => patch(part, old.children[n], wanted.children[n]));
    return;
  }
  const copy = document.importNode(wanted, true);
  const switches = (part) => [...part.querySelectorAll("details, input")];
  const [before, after] = [switches(shown), switches(copy)];
  if (before.length === after.length && shown !== bar()) {
    after.forEach((it, n) => Object.assign(it, { open: before[n].open, checked: before[n].checked }));
  }
  if (shown === document.body) shown.replaceChildren(...copy.childNodes);
  else shown.replaceWith(copy);
}

/** Gives a function that scrolls back to what is now at the top of the window. */
function readersPlace() {
  const marks = [];
  const inView = (it) => !it.matches("nav, aside, .to-contents") && it.getBoundingClientRect().bottom > 50;
  for (let parent = document.body; parent?.matches("body, section"); ) {
    const part = [...parent.children].find(inView);
    if (!part) break;
    const { name } = part.dataset;
    const position = [...parent.children].indexOf(part);
    const count = parent.children.length;
    marks.push({ name, position, count, top: part.getBoundingClientRect().top });
    parent = part;
  }
  return () => {
    let [part, top] = [document.body, null];
    for (const mark of marks) {
      const parts = [...part.children];
      const same = mark.name
        ? parts.find((it) => it.dataset.name === mark.name)
        : parts.length === mark.count && parts[mark.position];
      if (!same) break;
      [part, top] = [same, mark.top];
    }
    if (top !== null && scrollY > 0) scrollBy(0, part.getBoundingClientRect().top - top);
  };
}

/** `busy` or `stopped`; the bar has the words for each. */
function tell(state) {
  bar().toggleAttribute("data-state", Boolean(state));
  bar().style.setProperty("--state", JSON.stringify(bar().dataset[state] ?? ""));
}

async function download(button) {
  const { format } = button.dataset;
  if (editor) return editor.postMessage({ format });
  button.disabled = true;
  try {
    const answer = await fetch(`report.${format}`);
    if (!answer.ok) return alert(await answer.text());
    const href = URL.createObjectURL(await answer.blob());
    const name = decodeURIComponent(answer.headers.get("content-disposition").split("''")[1]);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch {
    tell("stopped");
  } finally {
    button.disabled = false;
  }
}

let lastBlock;

/** Only when the cursor enters another block: within one, the reader may look where they like. */
function reveal({ file, line }) {
  const inFile = (it) => it.dataset.file.toLowerCase() === file.toLowerCase();
  const block = [...bar().querySelectorAll("data")].find(
    (it) => it.dataset.file && inFile(it) && +it.dataset.line <= line && line <= +it.dataset.last,
  );
  if (!block || block.value === lastBlock) return;
  lastBlock = block.value;
  const within = (it) => +block.dataset.line <= +it.dataset.line && +it.dataset.line <= +block.dataset.last;
  const target =
    [...document.querySelectorAll("body > section")].find((it) => it.dataset.name === block.value) ??
    [...document.querySelectorAll("section [data-line]")].find((it) => inFile(it) && within(it));
  const box = target?.getBoundingClientRect();
  if (box && (box.bottom < 100 || box.top > innerHeight - 100)) target.scrollIntoView();
}

document.addEventListener("click", ({ target }) => {
  if (target.dataset?.format) return download(target);
  const place = target.closest("[data-line]")?.dataset;
  if (place && getSelection().isCollapsed) editor?.postMessage({ file: place.file, line: +place.line });
});

async function follow() {
  for (let version = ""; ; ) {
    try {
      const news = await (await fetch(`changes?after=${version}`)).json();
      if (news.page) update(news.page);
      tell(news.busy ? "busy" : null);
      version = news.version;
    } catch {
      tell("stopped");
      await new Promise((wake) => setTimeout(wake, 1000));
    }
  }
}

if (editor) {
  document.getElementById("_defaultStyles")?.remove(); // VS Code's colours, for pages with none
  addEventListener("message", ({ data }) => {
    if (data.page) update(data.page);
    if (data.busy) tell("busy");
    if (data.line) reveal(data);
  });
  editor.postMessage({ ready: true });
} else {
  follow();
}
