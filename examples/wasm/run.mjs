// Solves a JSON instance with whole sizes: node run.mjs MODULE.wasm INSTANCE.json

import { readFile } from "node:fs/promises";

const [modulePath, instancePath] = process.argv.slice(2);
const { sheet, items } = JSON.parse(await readFile(instancePath, "utf8"));
const twocut = (await WebAssembly.instantiate(await readFile(modulePath))).instance.exports;

const UNLIMITED = 2n ** 64n - 1n;
for (const { length, width, demand, value } of items) {
  twocut.add_item(...[length, width, demand ?? UNLIMITED, value ?? length * width].map(BigInt));
}
const optimum = twocut.solve(BigInt(sheet.length), BigInt(sheet.width));
if (optimum < 0n) {
  console.error("no proved optimum: a number is out of range, or the memory ran out");
  process.exit(2);
}
console.log(`optimum ${optimum}`);
for (let index = 0; twocut.piece(index, 0) >= 0n; index++) {
  const [item, x, y] = [0, 1, 2].map((field) => twocut.piece(index, field));
  console.log(`item ${item} at (${x}, ${y})`);
}
