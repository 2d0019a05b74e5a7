// The npm package beside native code, on the `atp` suite. Each side runs in one warm process, and a
// case's time is the median of three solves.
//
//     web/build && cargo bench --bench targets -- literature:ATP | node benches/wasm.mjs
import { readFileSync } from "node:fs";
import { read, solve } from "../target/npm/node.js";

const data = process.env.TWOCUT_DATA ?? "../shared/benchmarks";
const cases = [...readFileSync(0, "utf8").matchAll(/^(ATP\d+)-([LW]) +([\d.]+) ms/gm)];

function seconds([, name, way]) {
  const path = `${data}/rectangle/alvarez2002/${name}`;
  const sideFiles = { "a_bins.csv": readFileSync(`${path}_bins.csv`) };
  const { instance } = read(readFileSync(`${path}_items.csv`), { name: "a_items.csv", sideFiles });
  const firstCut = way === "L" ? "length" : "width";
  return [1, 2, 3].map(() => solve(instance, { firstCut }).seconds).sort((a, b) => a - b)[1];
}

// The engine optimises a function only once it has run for a while.
for (let round = 0; round < 20; round++) cases.forEach(seconds);
const [wasm, native] = [cases.map(seconds), cases.map((match) => match[3] / 1e3)];
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const mean = Math.exp(sum(wasm.map((own, at) => Math.log(own / native[at]))) / cases.length);
const total = sum(wasm) / sum(native);
console.log(
  `${cases.length} cases, WebAssembly over native: ${total.toFixed(2)} in all, ${mean.toFixed(2)} as a geometric mean`,
);
