import { readFileSync } from "node:fs";
import js from "@eslint/js";

const { exclude } = JSON.parse(readFileSync(new URL("tsconfig.json", import.meta.url), "utf8"));

export default [
  { ignores: [...exclude, ".venv", "public"] },
  js.configs.recommended,
  // tsc knows the browser's names, and reports those that are not defined.
  { rules: { "no-undef": "off", eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
];
