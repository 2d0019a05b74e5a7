// The packed package, installed outside the checkout. TWOCUT_ROOT is the checkout.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { InputError, Pricer, check, planOrder, read, solve } from "twocut";
import { toCsv, toDxf, toHtml, toLeftover, toSvg, toText } from "twocut";

const root = process.env.TWOCUT_ROOT;
const data = process.env.TWOCUT_DATA ?? `${root}/../shared/benchmarks`;
const vianna = JSON.parse(readFileSync(`${root}/instances/vianna.json`, "utf8"));

function benchmark(path) {
  const [items, bins] = ["items", "bins"].map((part) =>
    readFileSync(`${data}/rectangle/${path}_${part}.csv`),
  );
  return read(items, { name: "a_items.csv", sideFiles: { "a_bins.csv": bins } }).instance;
}

test("the paper's values", () => {
  const rows = readFileSync(`${root}/instances/published.csv`, "utf8")
    .split("\n")
    .map((line) => line.split(","));
  const cases = rows.filter((row) => row[0] === "paper");
  assert.equal(cases.length, 28);
  for (const [, name, path, firstCut, cutType, rotate, demand, , , , ours] of cases) {
    const instance = benchmark(path);
    const rules = { firstCut, cutType, rotate: rotate === "yes", demand: demand || null };
    const result = solve(instance, rules);
    assert.deepEqual([name, result.status, result.value], [name, "optimal", Number(ours)]);
    assert.equal(check(instance, result, rules).value, result.value);
  }
});

test("a run ends at its time limit, at shouldStop, and at an exception in a callback", () => {
  const endless = benchmark("hifi2008/pathT_1000H.txt");
  const rotate = true;
  assert.equal(solve(endless, { rotate, timeLimit: 0.05 }).stopped_by, "time");
  let seen = 0;
  const result = solve(endless, {
    rotate,
    onProgress: (now) => (seen = now.value),
    shouldStop: () => seen > 0,
  });
  assert.ok(result.stopped_by === "signal" && result.value >= seen);
  assert.throws(() => solve(endless, { rotate, onProgress: () => assert.fail("mine") }), /mine/);
});

test("bad input is an exception with its cause, and the module goes on", () => {
  const withItem = (item) => ({ sheet: vianna.sheet, items: [item] });
  const calls = [
    [() => solve(withItem({ length: -1, width: 2 })), /item 0.*length/],
    [() => solve(withItem({ length: 1, width: 2, demand: NaN })), /item 0.*demand/],
    [() => solve(undefined), /JSON|object|header/],
    [() => solve(vianna, { first_cutt: "x" }), /no option/],
    [() => solve(vianna, { timeLimit: -1 }), /timeLimit/],
    [() => planOrder(withItem({ length: 200, width: 2, demand: 1 })), /does not fit/],
    [() => read(new Uint8Array([80, 75, 3, 4, 0])), /workbook/],
    [() => new Pricer(vianna).price([1]), /expected 5/],
    [() => toSvg(vianna, { first_cut: "length", strips: [{ width: 999, pieces: [] }] }), /width/],
  ];
  for (let round = 0; round < 300; round++) {
    for (const [call, cause] of calls)
      assert.throws(call, (error) => error instanceof InputError && cause.test(error.message));
  }
  assert.equal(solve(vianna, { firstCut: "length" }).value, 9886);
});

test("a refusal offers the option that settles it", () => {
  const list = "length;width\n1,200;560";
  assert.throws(() => read(list), { setting: "decimal", line: 2, choices: ["point", "comma"] });
  assert.equal(read(list, { decimal: "point" }).instance.items[0].length, 1200);
});

test("an order is read, planned and written", () => {
  const [list, sheets] = ["worktop", "worktop-sheets"].map((name) =>
    readFileSync(`${root}/tests/inputs/orders/${name}.csv`),
  );
  const { instance, lines } = read(list, { sheets, kerf: 0 });
  const plan = planOrder(instance, { prove: true });
  assert.deepEqual([plan.status, plan.cost, lines], ["optimal", 55, [2, 3]]);
  for (const write of [toSvg, toCsv, toText]) assert.match(write(instance, plan), /worktop/);
});

test("the pricer follows its demands", () => {
  const pricer = new Pricer({
    sheet: { length: 100, width: 100 },
    items: [{ length: 50, width: 50, demand: 3 }],
  });
  assert.deepEqual(pricer.price([0.4], { threshold: 1 }).column, [3]);
  assert.deepEqual(pricer.price([0.4], { exclude: [[3], Uint32Array.of(2)] }).column, [1]);
  for (const exclude of [[[1, 2]], [[-1]]])
    assert.throws(() => pricer.price([0.4], { exclude }), /exclude/);
  pricer.setDemands([2]);
  assert.equal(pricer.price(Float64Array.of(0.4), { threshold: 1 }).found, false);
  pricer.free();
});

test("a third stage saves a sheet, and its plan is no two-stage plan", () => {
  const items = [
    { length: 60, width: 70, demand: 1 },
    { length: 40, width: 35, demand: 2 },
    { length: 100, width: 30, demand: 1 },
  ];
  const order = { sheet: { length: 100, width: 100 }, items };
  const rules = { patternType: "three-stage" };
  const two = planOrder(order);
  const three = planOrder(order, rules);
  assert.deepEqual([two.sheets, two.any_cut_bound, two.pattern_type], [2, 1, undefined]);
  assert.deepEqual([three.sheets, three.pattern_type], [1, "three-stage"]);
  assert.ok(check(order, three).valid);
  assert.match(check(order, three, { patternType: "two-stage" }).violation, /has stacks/);
  assert.match(toText(order, three, rules), /Stack 2 of strip 1/);
  assert.throws(() => planOrder(order, { patternType: "four" }), InputError);
});

test("a plan is written for the saw, and leaves stock for the next", () => {
  const { instance } = read("name,length,width,Edge banding\nSide,60,50,L1", {
    sheet: "100x50",
    kerf: 0,
  });
  const plan = planOrder(instance);
  assert.match(toHtml(instance, plan), /Edge banding: L1/);
  assert.match(toDxf(instance, plan), /\nPIECES\n/);
  assert.doesNotMatch(toLeftover(instance, plan, { minOffcut: "41x10" }), /Offcut/);
  assert.equal(
    planOrder(read("length,width\n40,50", { sheets: toLeftover(instance, plan), kerf: 0 }).instance)
      .cost,
    0,
  );
});

test("each better result comes while the run goes on, and can be cut", () => {
  for (const patternType of ["two-stage", "three-stage", "2-group"]) {
    for (const [run, worth] of [
      [solve, "value"],
      [planOrder, "cost"],
    ]) {
      const results = [];
      const last = run(vianna, { patternType, onResult: (result) => results.push(result) });
      assert.equal(results.at(-1)[worth], last[worth]);
      for (const result of results)
        assert.equal(check(vianna, result, { patternType })[worth], result[worth]);
    }
  }
});

test("a refusal carries its item or its sheet", () => {
  const parts = "length,width\n5,5\n\n500,5";
  const sheets = "length,width\n50,50\n\n60,60";
  const form = (parts, sheets) => read(parts, { sheets, isForm: true }).instance;
  assert.throws(() => planOrder(form(parts, sheets)), { item: 2, sheet: null, place: "part 3" });
  assert.throws(() => form(parts.replace("500", "5oo"), sheets), { item: 2, sheet: null });
  assert.throws(() => form(parts, sheets.replace("60,", "6o,")), { item: null, sheet: 2 });
});

test("bars, rolls, bands, limits and a view of the list", () => {
  const { instance, view, columns } = read("name,length,qty\nPost,1150,6", { bar: 3000 });
  assert.equal(planOrder(instance, { kerf: 3 }).sheets, 3);
  assert.deepEqual(
    [columns[2].role, view.split("\n")[0]],
    ["demand", "6 pieces of 1 type, in 1 material"],
  );
  const items = [{ length: 2400, width: 800, demand: 8, edges: ["Oak 2mm", null, null, null] }];
  const plan = planOrder({ items }, { roll: 1400 });
  assert.deepEqual([plan.length, plan.edge_banding], [19200, [{ name: "Oak 2mm", length: 19200 }]]);
  assert.match(toHtml({ items }, plan, { roll: 1400, title: "Hall" }), /Hall.*proved optimal/s);
  const short = { sheets: [{ length: 2400, width: 900, count: 3 }], items };
  assert.deepEqual(planOrder(short, { partial: true }).uncut, [{ item: 0, count: 5 }]);
  assert.equal(solve(short, { defect: ["0,400,5x5"] }).value, 0);
  assert.equal(
    new Pricer(short, { maxStrip: 799, firstCut: "length" }).price([1], { workLimit: 1e6 }).value,
    0,
  );
});

test("a result is written under the rules and on the stock that it was made for", () => {
  const { instance } = read("Name,Length,Width,Qty\nSide,720,560,4", { sheet: "900x900" });
  const options = { kerf: 4, margin: 10, sheet: "2440x1220", firstCut: "length" };
  const plan = planOrder(instance, options);
  assert.deepEqual(plan.settings, { first_cut: "length", kerf: "4", margin: "10" });
  assert.match(toCsv(instance, plan), /,Side,10,10,.*,Side,734,10,/s);
  const { settings, selection, ...ofAnEarlierRelease } = plan;
  assert.ok(settings && selection);
  for (const write of [toCsv, toDxf, toHtml, toLeftover, toSvg, toText])
    assert.equal(write(instance, plan), write(instance, ofAnEarlierRelease, options));
});

test("no option and no doubt is lost between the calls", () => {
  const panels = read("Length,Width,Qty\n1220,610,4", { sheet: "2440x1220", kerf: 3 });
  assert.equal(planOrder(panels.instance).sheets, 4);
  const gap = read("Name,Length,Width,Value\nA,50,50,1\nC,10,10,", { sheet: "100x100", kerf: 0 });
  assert.throws(() => solve(gap.instance), { line: 3 });
  assert.equal(solve(read("2\n10 10\n10 10 0 1 100\n4 4 1 1 5").instance).value, 5);
  const sideFiles = {
    "a_bins.csv": "ID,WIDTH,HEIGHT,COPIES\n0,10,10,2",
    "a_parameters.csv": "NAME,VALUE\nobjective,knapsack",
  };
  const { instance } = read("ID,WIDTH,HEIGHT\n0,10,10", { name: "a_items.csv", sideFiles });
  assert.throws(() => solve(instance), { setting: "ignoreRules" });
  assert.equal(solve(instance, { ignoreRules: true }).value, 100);
  assert.throws(() => solve(vianna, { columns: "length,width" }), /no columns/);
  assert.throws(() => new Pricer(vianna).price([1, 1, 1, 1, 1], { treshold: 1 }), /treshold/);
});

test("a false figure makes a result invalid", () => {
  const result = solve(vianna, { firstCut: "length" });
  const { valid, value, claimed } = check(vianna, { ...result, value: 9999 });
  assert.deepEqual([valid, value, claimed], [false, 9886, { value: 9999 }]);
  assert.deepEqual(check(vianna, { ...planOrder(vianna), sheets: 1 }).claimed, { sheets: 1 });
});

test("hidden rows and the stock's columns can be chosen", () => {
  const workbook = readFileSync(`${root}/tests/inputs/workbooks/hidden-row.xlsx`);
  const items = (hiddenRows) => read(workbook, { hiddenRows }).instance.items.length;
  assert.equal(items("skip"), items("include") - 1);
  const stock = { sheets: "P,Q,R\n3,900,600", stockColumns: "demand,length,width" };
  assert.deepEqual(read("l,w\n500,400", stock).instance.sheets, [
    { length: 900, width: 600, count: 3 },
  ]);
});

test("a solve and a plan bring their certificates, and a check holds them to those", () => {
  for (const patternType of ["two-stage", "three-stage", "guillotine"]) {
    const result = solve(vianna, { patternType, certificate: true });
    const { certificate } = result;
    assert.equal(check(vianna, result, { certificate }).certified, true);
    const worse = { ...result, value: undefined, strips: result.strips.slice(1) };
    assert.match(check(vianna, worse, { certificate }).rejection, /allows more/);
    assert.match(toText(vianna, result), /proved optimal/);
  }
  const plan = planOrder(vianna, { prove: true, certificate: true });
  const bytes = new TextEncoder().encode(plan.certificate);
  assert.equal(check(vianna, plan, { certificate: bytes }).certified, true);
  assert.equal(check(vianna, plan, { certificate: "nonsense" }).certified, false);
  assert.equal(check(vianna, { ...plan, sheets: 1 }, { certificate: bytes }).certified, false);
  assert.ok(!("certified" in check(vianna, plan)) && !("certificate" in solve(vianna)));
});

test("a result without a certificate says why, and is not certified", () => {
  const stopped = solve(vianna, { shouldStop: () => true, certificate: true });
  assert.match(stopped.no_certificate, /not proved/);
  const groups = solve(vianna, { patternType: "2-group", certificate: true });
  assert.match(groups.no_certificate, /no certificate for 2-group/);
  assert.equal(check(vianna, groups, { certificate: groups.certificate }).certified, false);
  assert.throws(() => solve(vianna, { certificate: "proof.txt" }), /true or false/);
});

test("messages name each option in camel case", () => {
  const long = { sheet: { length: 9, width: 9 }, items: [{ length: 5, width: 10, demand: 1 }] };
  const calls = [
    [() => solve(vianna, { firstCut: "up" }), /^firstCut: expected length/],
    [() => solve(vianna, { minStrip: -1 }), /^minStrip: /],
    [() => solve(vianna, { firstCutt: "best" }), /no option "firstCutt"/],
    [() => planOrder(long), /`skipOversize: true`|`skipOversize`/],
    [() => read("length;width\n1,200;560"), /`decimal: "point"`/],
    [() => read(readFileSync(`${root}/tests/inputs/workbooks/hidden-row.xlsx`)), /`hiddenRows: "/],
  ];
  for (const [call, message] of calls) assert.throws(call, { message });
  const result = solve(vianna, { firstCut: "length" });
  assert.match(check(vianna, result, { firstCut: "width" }).violation, /`firstCut: "length"`/);
});

// Any two of these fill the sheet.
const halves = {
  sheet: { length: 100, width: 100 },
  items: [5, 3, 1].map((value) => ({ length: 100, width: 50, demand: 2, value })),
};
const duals = [0.7, 0.6, 0.45];

test("improve gives columns above the threshold, or proves that there is none", () => {
  const pricer = new Pricer(halves);
  const priced = pricer.improve(duals, 1);
  assert.ok(priced.more.length > 0 && [priced, ...priced.more].every(({ value }) => value > 1));
  assert.deepEqual(pricer.improve(duals, 1, { maxColumns: 1, timeLimit: Infinity }).more, []);
  assert.deepEqual(
    pricer.improve(duals, 1, { least: [0, 0, 1], apart: [[0, 2]] }).column,
    [0, 1, 1],
  );
  const { status, found } = pricer.improve(duals, 1.5);
  assert.deepEqual([status, found], ["optimal", false]);
  assert.throws(() => pricer.improve(duals), /threshold/);
});

test("the rules of a branch hold for one call, and a bad one is refused by its name", () => {
  for (const patternType of ["two-stage", "three-stage", "guillotine", "2-group"]) {
    const pricer = new Pricer(halves, { patternType });
    const best = (rules) => pricer.price(duals, rules).column;
    assert.deepEqual(best({ least: Uint32Array.of(0, 0, 1) }), [1, 0, 1]);
    assert.deepEqual(best({ together: new Set([[0, 1]]) }), [1, 1, 0]);
    assert.equal(pricer.price(duals, { least: [1, 1, 1] }).found, false);
    assert.deepEqual(best({}), [2, 0, 0]);
  }
  const pricer = new Pricer(halves);
  const rules = [
    ["least", [1]],
    ["least", [0, 0, 0.5]],
    ["apart", [[0, 3]]],
    ["together", [0, 1]],
    ["maxColumns", 0],
    ["workLimit", NaN],
  ];
  for (const [name, value] of rules)
    assert.throws(() => pricer.price(duals, { [name]: value }), {
      name: "InputError",
      message: new RegExp(`^${name}: `),
    });
});

test("an item's least holds in a solve and a check", () => {
  const withLeast = (least) => ({
    ...halves,
    items: halves.items.with(2, { ...halves.items[2], least }),
  });
  const best = solve(withLeast(1));
  assert.deepEqual([best.status, best.value, best.found], ["optimal", 6, undefined]);
  assert.match(check(withLeast(1), solve(halves)).violation, /item 2/);
  const none = solve({ ...halves, items: [{ length: 100, width: 50, least: 3 }] });
  assert.deepEqual([none.status, none.found, none.strips], ["infeasible", false, []]);
});

test("a check takes a table of coordinates, and may allow a surplus", () => {
  const order = (demand) => ({ ...halves, items: [{ length: 100, width: 50, demand }] });
  const plan = planOrder(order(4));
  assert.equal(check(order(4), toCsv(order(4), plan)).sheets, 2);
  assert.equal(check(order(3), plan).valid, false);
  assert.equal(check(order(3), plan, { allowSurplus: true }).valid, true);
  assert.throws(() => check(order(3), plan, { allowSurplus: "no" }), /allowSurplus: expected true/);
});

test("an order is cut in books, and its printout has the labels that are asked for", () => {
  const order = { ...halves, items: [{ length: 100, width: 50, demand: 20 }] };
  const plan = planOrder(order, { book: 5, cycleCost: 100, prefer: "cuts" });
  assert.deepEqual([plan.sheets, plan.cycles, plan.open_stacks], [10, 2, 1]);
  const count = (labels) => toHtml(order, plan, { labels }).split('class="label"').length - 1;
  assert.deepEqual([undefined, "part", "none"].map(count), [20, 1, 0]);
  assert.throws(() => count("some"), InputError);
});
