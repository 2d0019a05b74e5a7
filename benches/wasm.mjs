// The npm package beside native code, on `atp` and on the `shop` lists in three stages. Each side runs
// in one warm process. A case's time is the median of three solves, but natively one solve for `shop`.
//
//     web/build
//     cargo bench --bench targets -- literature:ATP three-stage-shop:shop | node benches/wasm.mjs
import { readFileSync } from "node:fs";
import { read, solve } from "../target/npm/node.js";

const data = process.env.TWOCUT_DATA ?? "../shared/benchmarks";
const report = readFileSync(0, "utf8");

function atpCase([, name, way, milliseconds]) {
  const path = `${data}/rectangle/alvarez2002/${name}`;
  const sideFiles = { "a_bins.csv": readFileSync(`${path}_bins.csv`) };
  const { instance } = read(readFileSync(`${path}_items.csv`), { name: "a_items.csv", sideFiles });
  const options = { firstCut: way === "L" ? "length" : "width" };
  return { instance, options, native: milliseconds / 1e3 };
}

// The report has every list twice: first without rotation, and then with it.
function shopCase([, name, seconds], position, all) {
  const { instance } = read(readFileSync(`${data}/generated/${name}.json`));
  const options = { patternType: "three-stage", rotate: position >= all.length / 2 };
  return { instance, options, native: Number(seconds) };
}

function medianSeconds({ instance, options }) {
  return [1, 2, 3].map(() => solve(instance, options).seconds).sort((a, b) => a - b)[1];
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

// The engine optimises a function only once it has run for a while.
function warmSeconds(cases, rounds) {
  for (let round = 0; round < rounds; round++) cases.forEach(medianSeconds);
  return cases.map(medianSeconds);
}

const atp = [...report.matchAll(/^(ATP\d+)-([LW]) +([\d.]+) ms/gm)].map(atpCase);
const logarithms = warmSeconds(atp, 20).map((seconds, at) => Math.log(seconds / atp[at].native));
const mean = Math.exp(sum(logarithms) / atp.length);
console.log(`atp, ${atp.length} cases: ${mean.toFixed(2)} times native, as a geometric mean`);

const shop = [...report.matchAll(/^ +(shop\d+) .* ([\d.]+) s,/gm)].map(shopCase);
const total = sum(warmSeconds(shop, 1)) / sum(shop.map(({ native }) => native));
console.log(`shop, ${shop.length} cases: ${total.toFixed(2)} times native, in all`);
