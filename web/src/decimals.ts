// A number such as 1.200 takes its meaning from the rest of its table. So before the page itself
// changes a table, it writes such numbers in a way that reads only as they do now.
import { type Mark, readWith } from "./cells.js";
import type { List, Project, Row } from "./project.js";

/** A table has one of these decimal marks. */
const MARKS: Mark[] = ["point", "comma"];
/** The library tells a table's decimal mark by the cells under these keys. */
const TELLING_KEYS = ["length", "width", "quantity", "thickness", "value", "cost"];
/** The cells under these keys are read with that mark. */
const NUMBER_KEYS = [...TELLING_KEYS, "finishedlength", "finishedwidth"];

function cellsWithMarks(rows: readonly Row[], keys: string[]): string[] {
  return rows.flatMap((row) => keys.map((key) => row[key] ?? "")).filter(hasMark);
}

function hasMark(cell: string): boolean {
  return /[.,．，]/.test(cell);
}

function readsTwoWays(cell: string): boolean {
  return hasMark(cell) && new Set(MARKS.flatMap((mark) => readWith(mark, cell) ?? [])).size > 1;
}

/** The mark that was chosen, or else the one that the table's numbers show. */
export function markOf(project: Project, list: List): Mark | undefined {
  const chosen = MARKS.find((mark) => mark === project.choices.decimal);
  if (chosen) return chosen;
  const shown = new Set<Mark>();
  for (const cell of cellsWithMarks(project[list], TELLING_KEYS)) {
    const [only, other] = MARKS.filter((mark) => readWith(mark, cell) !== undefined);
    if (only && !other) shown.add(only);
  }
  return shown.size === 1 ? Array.from(shown)[0] : undefined;
}

/** No part is 23,625 inches long, so there a point needs nothing to bear it out. */
function markFor(project: Project, list: List): (cell: string) => Mark | undefined {
  const mark = markOf(project, list);
  const sides = cellsWithMarks(project[list], ["length", "width"]);
  const hasPoints = project.unit === "in" && !sides.some((side) => side.includes(","));
  return (cell) => mark ?? (hasPoints && !/[,m]/i.test(cell) ? "point" : undefined);
}

/** The first number of these lists that reads two ways, and that nothing settles. */
export function numberInDoubt(project: Project, lists: readonly List[]): string | undefined {
  const inDoubt = lists.flatMap((list) => {
    const markOfCell = markFor(project, list);
    const cells = cellsWithMarks(project[list], NUMBER_KEYS);
    return cells.filter((cell) => readsTwoWays(cell) && !markOfCell(cell));
  });
  return inDoubt[0];
}

/** Each number of the list that reads two ways is written as the table now means it. */
export function withPlainNumbers(project: Project, list: List): Project {
  const markOfCell = markFor(project, list);
  const plainRow = (row: Row): Row => {
    const cells = { ...row };
    for (const key of NUMBER_KEYS) {
      const cell = row[key] ?? "";
      const mark = readsTwoWays(cell) && markOfCell(cell);
      if (mark) cells[key] = readWith(mark, cell);
    }
    return cells;
  };
  return { ...project, [list]: project[list].map(plainRow) };
}
