// Builds the page that the library embeds. It is committed, so that building Crumple needs no Node.js;
// with --check, this fails if the committed page is not what the sources give.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const target = "../src/Crumple/Output/Report/page.html";

function bundle(entry: string): string {
  const { outputFiles } = buildSync({ entryPoints: [entry], bundle: true, minify: true, write: false, target: "es2022", legalComments: "none" });
  return outputFiles[0].text;
}

const script = bundle("src/main.ts");
const notices = ["three", "uplot"].map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8").replaceAll("\r", "").trim()}`);
const parts: Record<string, string> = {
  NOTICES: notices.join("\n\n"),
  STYLE: bundle("src/style.css"),
  SCRIPT: script,
  HASH: createHash("sha256").update(script).digest("base64"),
};
const page = readFileSync("src/page.html", "utf8").replace(/@(NOTICES|STYLE|SCRIPT|HASH)@/g, (_, name: string) => parts[name]);

if (!process.argv.includes("--check")) {
  writeFileSync(target, page);
} else if (readFileSync(target, "utf8") !== page) {
  console.error(`${target} is not what the sources give. Run 'npm run build' and commit it.`);
  process.exitCode = 1;
}
