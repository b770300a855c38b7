// The visitor's choices: the one copy that the controls, the address and the results all follow.

/** `form` holds the controls' values by dotted key, valid or not. `compared` is a list of such forms. */
export const choices = { page: "", form: {}, compared: [] };

/** The cause of a change that came from a link, or from a step back or forward. */
export const FROM_ADDRESS = "address";

const listeners = [];
export const onChange = (listener) => listeners.push(listener);

/**
 * Change the page, some keys of the form, or the compared scenarios.
 * `cause` names what did it, so that one drag of a slider is one step in the browser's history.
 */
export function change({ form, ...rest }, cause = "") {
  Object.assign(choices, rest, { form: { ...choices.form, ...form } });
  for (const listener of listeners) listener(cause);
}

/** Go from a click on a result to the view behind it. */
export function openView(view) {
  change(view);
  window.scrollTo(0, 0);
}
