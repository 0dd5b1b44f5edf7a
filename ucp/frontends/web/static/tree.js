// Makes the picture of a tree answer to the pointer and the keys.

import { say } from "./api.js";
import { $, $$, el, focusAmong, rove, svgOf } from "./dom.js";

const DRAG_BEGINS = 6;

/** `select(id, byKey)` is called for a word or its arc, and `attach(id, head)`, if given, when an arc is moved. */
export function tree(sentence, select, attach) {
  const svg = svgOf(sentence.picture);
  const frame = el("div.picture.tree", svg);
  const words = $$(".word", svg);
  if (!words.length) return frame;
  svg.setAttribute("role", "group");
  rove(words);
  sentence.words.forEach(({ name, upos, head, relation }, at) => {
    const role = head ? `${relation} of ${sentence.words[head - 1].name}` : relation ?? "";
    words[at].setAttribute("aria-label", `${name}, ${upos}, ${role}`);
  });
  listenToKeys(frame, sentence, words, select, attach);
  listenToPointer(frame, svg, words, select, attach);
  return frame;
}

export function markSelected(frame, id) {
  for (const part of $$(".selected", document.getElementById("sentences"))) part.classList.remove("selected");
  for (const part of frame ? $$(`[data-word="${id}"], [data-dependent="${id}"]`, frame) : []) part.classList.add("selected");
}

export function focusWord(frame, id) {
  const words = frame ? $$(".word", frame) : [];
  if (words[id - 1]) focusAmong(words, words[id - 1]);
}

function listenToKeys(frame, sentence, words, select, attach) {
  let moving = 0;
  const pickUp = (id) => {
    moving = id;
    words.forEach((word, at) => word.classList.toggle("moving", at + 1 === id));
    say(id ? `Go to the new head of “${sentence.words[id - 1].name}” with ← and →, and press Enter.` : "");
  };
  frame.addEventListener("keydown", (event) => {
    const id = Number(event.target.dataset.word), dependent = moving;
    if (!id || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Enter" || event.key === " ") {
      pickUp(0);
      if (!dependent) select(id, true);
      else if (dependent !== id) attach(dependent, id);
    } else if (event.key === "ArrowUp") focusWord(frame, sentence.words[id - 1].head);
    else if (event.key === "m" && attach) pickUp(id);
    else if (event.key === "r" && attach) attach(id, 0);
    else if (event.key === "Escape" && moving) pickUp(0);
    else return;
    event.preventDefault();
  });
}

function listenToPointer(frame, svg, words, select, attach) {
  const pull = document.createElementNS(svg.namespaceURI, "path");
  pull.classList.add("pull");
  let drag = null, wasDragged = false;

  const partAt = (target) => target?.closest("[data-word], [data-dependent], [data-participant]")?.dataset ?? {};
  const headAt = (event) => {
    const word = document.elementFromPoint(event.clientX, event.clientY)?.closest(".word");
    return words.indexOf(word) + 1 === drag.id ? 0 : words.indexOf(word) + 1;
  };
  const end = () => {
    drag = null;
    pull.remove();
    frame.classList.remove("dragging");
    for (const word of words) word.classList.remove("target", "moving");
  };

  frame.onclick = (event) => {
    const { word, dependent, participant } = partAt(event.target);
    if (!wasDragged && (word ?? dependent ?? participant)) select(Number(word ?? dependent ?? participant), false);
  };
  frame.onpointerdown = (event) => {
    const { word, dependent } = partAt(event.target);
    wasDragged = false;
    if (attach && !event.button && (word ?? dependent)) drag = { id: Number(word ?? dependent), x: event.clientX, y: event.clientY };
  };
  frame.onpointermove = (event) => {
    if (drag && !event.buttons) end();
    if (!drag || (!wasDragged && Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < DRAG_BEGINS)) return;
    wasDragged = true;
    frame.setPointerCapture(event.pointerId);
    frame.classList.add("dragging");
    const box = $("rect", words[drag.id - 1]).getBBox(), x = box.x + box.width / 2, head = headAt(event);
    const to = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    pull.setAttribute("d", `M${x} ${box.y}C${x} ${box.y - 50} ${to.x} ${to.y - 60} ${to.x} ${to.y}`);
    svg.append(pull);
    words[drag.id - 1].classList.add("moving");
    words.forEach((word, at) => word.classList.toggle("target", at + 1 === head));
  };
  frame.onpointerup = (event) => {
    const head = drag && wasDragged && headAt(event), id = drag?.id;
    end();
    if (head) attach(id, head);
  };
  frame.onpointercancel = end;
}
