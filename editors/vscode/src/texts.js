// The extension's texts. VS Code ships no Ukrainian, so its own language cannot be the only clue.
"use strict";

const UKRAINIAN = require("../l10n/uk.json");

let isUkrainian = false;

/** `setting` is `en`, `uk` or `auto`; `locales` are those of VS Code and of the system. */
function choose(setting, ...locales) {
  isUkrainian = setting === "uk" || (setting !== "en" && locales.some((it) => /^uk\b/.test(it)));
}

const language = () => (isUkrainian ? "uk" : "en");

/** Translates a text, and fills in its `{0}` and `{1}`. */
function _(text, ...values) {
  const own = (isUkrainian && UKRAINIAN[text]) || text;
  return own.replace(/\{(\d)\}/g, (_field, n) => values[n]);
}

module.exports = { _, choose, language };
