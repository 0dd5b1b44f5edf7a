// What the views share, and how they tell each other of a change.

const listeners = {};

export const store = {
  /** What the server last said of the grammar and its unsaved changes. */
  state: null,
  view: "parse",
  /** The text that was last parsed, its sentences, and the index of the one that Write and Step are about. */
  text: "",
  sentences: [],
  current: 0,
};

export const currentText = () => store.sentences[store.current]?.text ?? "";

export function on(event, listener) {
  (listeners[event] ??= []).push(listener);
}

/** The listeners run in turn. */
export async function emit(event, ...details) {
  for (const listener of listeners[event] ?? []) await listener(...details);
}
