// The npm package beside the native binary, on the `atp` suite. Each side's time is its own `seconds`.
//
//     web/build && cargo build --release && node benches/wasm.mjs
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { read, solve } from "../target/npm/node.js";

const data = process.env.TWOCUT_DATA ?? "../shared/benchmarks";
const binary = process.argv[2] ?? "target/release/twocut";
const least = (run) => Math.min(...Array.from({ length: 9 }, () => run().seconds));
const ratios = [];
for (let number = 30; number < 50; number++) {
  const path = `${data}/rectangle/alvarez2002/ATP${number}`;
  const sideFiles = { "a_bins.csv": readFileSync(`${path}_bins.csv`) };
  const { instance } = read(readFileSync(`${path}_items.csv`), { name: "a_items.csv", sideFiles });
  for (const firstCut of ["length", "width"]) {
    const words = ["solve", path, "--first-cut", firstCut, "--threads", "1", "--json"];
    const native = least(() =>
      JSON.parse(execFileSync(binary, words, { stdio: ["ignore", "pipe", "ignore"] })),
    );
    ratios.push(least(() => solve(instance, { firstCut })) / native);
  }
}
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
console.log(
  `WebAssembly over native: geometric mean ${mean.toFixed(2)}, at most ${Math.max(...ratios).toFixed(2)}`,
);
