import js from "@eslint/js";
import globals from "globals";

export default [
  // The editor's extension has a configuration of its own.
  { ignores: ["tools/editor/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  {
    files: ["tools/*/web/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      // The user's text must never be taken for markup.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
  { files: ["tools/playground/bundle.js"], languageOptions: { globals: globals.node } },
  {
    files: ["tests/browser/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
