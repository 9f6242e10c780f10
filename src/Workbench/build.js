// Writes dist/, which is committed and embedded in the host. With --check it only fails if dist/ is out of date.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

process.chdir(import.meta.dirname);
const { outputFiles, metafile } = await build({
  entryPoints: [{ in: "src/main.ts", out: "workbench" }, { in: "src/styles/all.css", out: "workbench" }],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  legalComments: "none",
  banner: { js: "// Built from src/Workbench. The libraries in it, and their licences: licences.txt" },
  metafile: true,
  write: false,
});

function licence(folder) {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find(entry => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file.`);
  return `${name} ${version}\n\n${readFileSync(`${folder}/${file}`, "utf8").replaceAll("\r\n", "\n").trim()}\n`;
}

const libraries = new Set(Object.keys(metafile.inputs).flatMap(path => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/g) ?? []));
const files = [
  ...outputFiles.map(file => [basename(file.path), file.text]),
  ...readdirSync("static").map(name => [name, readFileSync(`static/${name}`, "utf8")]),
  ["licences.txt", [...libraries].sort().map(licence).join(`\n${"-".repeat(80)}\n\n`)],
];

for (const [name, text] of files) {
  const path = `dist/${name}`;
  if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else {
    console.error(`${path} is out of date. Run: npm run build --prefix src/Workbench`);
    process.exitCode = 1;
  }
}
