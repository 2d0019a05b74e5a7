// What the page itself has to say beside a plan.
import { counted } from "./dom.js";
import { type Project, type Row, hasSize, isBlank, withCells } from "./project.js";

export interface Remedy {
  label: string;
  edit: (project: Project) => Project;
}

/** Stands for the material or thickness of an offcut, where it cannot be told. */
export const UNKNOWN = "not known";
const MOST_LISTED = 5;
const GRADES = ["material", "thickness"] as const;

function gradesOf({ parts }: Project): Row[] {
  const keys = parts
    .filter(hasSize)
    .map((row) => JSON.stringify(GRADES.map((key) => row[key] ?? "")));
  return Array.from(new Set(keys), (key) => {
    const [material, thickness] = JSON.parse(key) as string[];
    return { material, thickness };
  });
}

/** For an offcut: what it does not say of itself, and the parts differ in. */
export function lackingGrades(project: Project): (sheet: Row) => string[] {
  const grades = gradesOf(project);
  // Beside stock that names its material, an offcut that names none is of none.
  const isNamed = [grades, project.sheets].every((rows) => rows.some((row) => row.material));
  const differing = GRADES.filter(
    (key) =>
      new Set(grades.map((own) => own[key]?.toLowerCase())).size > 1 ||
      (key === "material" && isNamed),
  );
  return (sheet) =>
    sheet.cost === "0" && sheet.quantity ? differing.filter((key) => !sheet[key]) : [];
}

/** For each material of the parts: the change that gives it to these sheets. */
export function gradeRemedies(project: Project, sheets: number[]): Remedy[] {
  const named = gradesOf(project).filter((grade) => !isBlank(grade));
  return named.slice(0, MOST_LISTED).map((grade) => ({
    label: `${sheets.length > 1 ? "They are" : "It is"} ${Object.values(grade).join(" ").trim()}`,
    edit: (own) => sheets.reduce((next, at) => withCells(next, "sheets", at, grade), own),
  }));
}

export function warningsOf(project: Project): [string, Remedy[]][] {
  const warnings: [string, Remedy[]][] = [];
  const warn = (isOdd: (row: Row) => boolean, what: string, offer?: typeof gradeRemedies): void => {
    const odd = Array.from(project.sheets.keys()).filter((at) => isOdd(project.sheets[at] ?? {}));
    const names = odd.slice(0, MOST_LISTED).map((at) => {
      const name = project.sheets[at]?.name;
      return `sheet ${at + 1}${name ? ` (${name})` : ""}`;
    });
    if (odd.length > MOST_LISTED)
      names.push(`and ${counted(odd.length - MOST_LISTED, "more row")}`);
    if (odd.length) warnings.push([`${what}: ${names.join(", ")}`, offer?.(project, odd) ?? []]);
  };
  const lacking = lackingGrades(project);
  warn((row) => !hasSize(row) && !isBlank(row), "not used, for lack of a size");
  warn(
    (row) => lacking(row).length > 0,
    "the material matters here, so offcuts that name none are not used",
    gradeRemedies,
  );
  if (/^0*$/.test(project.kerf))
    warnings.push(["the kerf is 0, so the plan leaves no room for a blade", []]);
  return warnings;
}
