// Making elements. Strings always become text: only `picture` reads markup, and that is the server's own SVG.

const COLOURS = { 1: "bold", 2: "dim", 31: "red", 32: "green", 33: "yellow", 36: "cyan" };

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

/** `el("p.quiet", {title: "…"}, "text", child)`. The properties may be left out, and a false child is. */
export function el(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  if (children[0]?.constructor === Object) Object.assign(element, children.shift());
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

export const button = (label, onclick, classes = "") => el(`button${classes}`, { type: "button", onclick }, label);
export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
export const svgOf = (markup) => document.importNode(new DOMParser().parseFromString(markup, "image/svg+xml").documentElement, true);
export const picture = (markup) => markup && el("div.picture", svgOf(markup));

/** How many characters of a `page` fit in an element. */
export const columnsIn = (element) => Math.max(40, Math.floor((element.clientWidth - 52) / 7.6));

/** Text as the REPL shows it, with its colours. */
export function page(text) {
  const parts = text.split(/\x1b\[(\d+)m(.*?)\x1b\[0m/);
  return el("pre", parts.map((part, at) => (at % 3 === 0 ? part : at % 3 === 2 && el(`span.${COLOURS[parts[at - 1]]}`, part))));
}

/** A section that asks for its content when it is first opened. */
export function lazily(title, load) {
  const body = el("div");
  const details = el("details", el("summary.quiet", title), body);
  details.ontoggle = async () => details.open && !body.firstChild && fill(body, await load());
  return details;
}

/** What only the old parse has, and what only the new one has. */
export function findings(difference) {
  const rows = [...difference.old.map((each) => [each, "red", "−"]), ...difference.new.map((each) => [each, "green", "+"])];
  rows.sort(([one], [other]) => (one.word ?? 0) - (other.word ?? 0));
  const row = ([each, colour, sign]) => el("div", el(`span.${colour}`, `${sign} ${each.fact} `), el("span.dim", each.rule));
  return el("div.findings", rows.map(row));
}

/** A sentence that is only to be looked at, with what is new in it marked. */
export function result(sentence, difference) {
  const drawing = picture(sentence.picture);
  for (const { kind, word } of drawing ? difference?.new ?? [] : []) {
    const attribute = { arc: "data-dependent", reading: "data-word" }[kind];
    if (attribute) $(`[${attribute}="${word}"]`, drawing)?.classList.add("changed");
  }
  const status = sentence.status !== "ok" && el("p.red", [sentence.status, ...sentence.warnings].join(": "));
  return [status, drawing, sentence.analyses.map((each) => el("pre.wrapped", each))];
}

export function download(name, type, content) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Makes one stop for Tab of some parts of a picture. The arrows go between them. */
export function rove(parts, first = parts[0]) {
  parts.forEach((part, at) => {
    part.setAttribute("role", "button");
    part.setAttribute("tabindex", part === first ? 0 : -1);
    part.addEventListener("keydown", (event) => {
      const to = parts[{ ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: parts.length - 1 }[event.key]];
      if (event.altKey || event.ctrlKey || event.metaKey || !/^(ArrowLeft|ArrowRight|Home|End)$/.test(event.key)) return;
      event.preventDefault();
      if (to) focusAmong(parts, to);
    });
  });
}

export function focusAmong(parts, chosen) {
  for (const part of parts) part.setAttribute("tabindex", part === chosen ? 0 : -1);
  chosen.focus();
}
