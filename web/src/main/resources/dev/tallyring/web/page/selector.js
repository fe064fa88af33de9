// Reads and writes selectors, such as web{status="503"}.

/** @typedef {{ label: string, operator: string, value: string }} Condition */
/** @typedef {{ metric: string, conditions: Condition[] }} Selector */

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const METRIC = new RegExp(`^\\s*(${QUOTED}|[^{]*)`);
const CONDITION = new RegExp(
  `[{,]\\s*(${QUOTED}|[^{},=!~]+)(=~|!~|!=|=)\\s*(${QUOTED}|[^,}]*)`,
  "g",
);

/** It is lenient: the server judges the text itself. @param {string} text @returns {Selector} */
export function parseSelector(text) {
  const [head, metric] = METRIC.exec(text) ?? ["", ""];
  const conditions = [...text.slice(head.length).matchAll(CONDITION)].map(
    ([, label, operator, value]) => ({
      label: unquote(label),
      operator,
      value: unquote(value),
    }),
  );
  return { metric: unquote(metric), conditions };
}

/** @param {Selector} selector */
export function spellSelector({ metric, conditions }) {
  const spelled = conditions.map((c) => `${spell(c.label)}${c.operator}${quote(c.value)}`);
  return spell(metric) + (spelled.length > 0 ? `{${spelled.join(",")}}` : "");
}

/** @param {string} text @param {Condition} condition */
export function narrowed(text, condition) {
  const { metric, conditions } = parseSelector(text);
  return spellSelector({ metric, conditions: [...conditions, condition] });
}

/** How a label's value is shown: a series without the label has the empty one. @param {string} value */
export function valueName(value) {
  return value === "" ? "(none)" : value;
}

/** @param {string} word */
function spell(word) {
  return /^[\w.:/-]+$/.test(word) ? word : quote(word);
}

/** @param {string} text */
function quote(text) {
  const escaped = text.replace(/["\\]/g, "\\$&");
  return `"${escaped.replace(/\p{Cc}/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`)}"`;
}

/** @param {string} word */
function unquote(word) {
  if (!word.startsWith('"')) {
    return word.trim();
  }
  return word
    .slice(1, -1)
    .replace(/\\(["\\nrt]|u[\da-fA-F]{4})/g, (sequence) => JSON.parse(`"${sequence}"`));
}
