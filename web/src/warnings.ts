// What the page itself has to say beside a plan, with the changes that it offers.
import { counted } from "./dom.js";
import { type Project, type Row, hasSize, isBlank, withCells } from "./project.js";

/** A change that a button makes. */
export interface Remedy {
  label: string;
  edit: (project: Project) => Project;
}

export interface Warning {
  text: string;
  remedies: Remedy[];
}

/** This stands for the material or thickness of an offcut, where it cannot be told. */
export const UNKNOWN = "not known";
/** A message names at most this many rows, and offers at most this many materials. */
const MOST_LISTED = 5;
/** A grade is the cells of these columns, which say what a part is made of. */
const GRADE_KEYS = ["material", "thickness"] as const;

function gradesOf({ parts }: Project): Row[] {
  const grades = new Map<string, Row>();
  for (const { material = "", thickness = "" } of parts.filter(hasSize))
    grades.set(JSON.stringify([material, thickness]), { material, thickness });
  return Array.from(grades.values());
}

/** For an offcut: what it does not say of itself, and the parts differ in. */
export function lackingGrades(project: Project): (sheet: Row) => string[] {
  const grades = gradesOf(project);
  // Beside stock that names its material, an offcut that names none is of none.
  const isNamed = [grades, project.sheets].every((rows) => rows.some((row) => row.material));
  const differs = (key: string): boolean =>
    new Set(grades.map((grade) => grade[key]?.toLowerCase())).size > 1;
  const needed = GRADE_KEYS.filter((key) => differs(key) || (key === "material" && isNamed));
  return (sheet) => {
    const isOffcut = sheet.cost === "0" && Boolean(sheet.quantity);
    return isOffcut ? needed.filter((key) => !sheet[key]) : [];
  };
}

/** For each material of the parts: the change that gives it to these rows of sheets. */
export function gradeRemedies(project: Project, rows: number[]): Remedy[] {
  const named = gradesOf(project).filter((grade) => !isBlank(grade));
  return named.slice(0, MOST_LISTED).map((grade) => ({
    label: `${rows.length > 1 ? "They are" : "It is"} ${Object.values(grade).join(" ").trim()}`,
    edit: (current) => rows.reduce((next, row) => withCells(next, "sheets", row, grade), current),
  }));
}

/** The sheets in these rows have defects. This adds as many as needed of the same, without any. */
export function addingSoundSheets(rows: number[]): Remedy {
  const edit = (project: Project): Project => {
    const sheets = project.sheets.flatMap((sheet, row) => {
      if (!rows.includes(row)) return [sheet];
      const { quantity = "" } = sheet;
      return [
        { ...sheet, quantity: quantity || "1" },
        { ...sheet, quantity: "", defects: "" },
      ];
    });
    return { ...project, sheets };
  };
  return { label: "Add as many as needed without defects", edit };
}

/** Whether the library takes the row for a single sheet, though it has no number. */
export function countsAsOne(sheet: Row): boolean {
  return Boolean(sheet.defects) && !sheet.quantity && sheet.form !== "roll";
}

function namesOf({ sheets }: Project, rows: number[]): string {
  const names = rows.slice(0, MOST_LISTED).map((row) => {
    const name = sheets[row]?.name;
    return name ? `sheet ${row + 1} (${name})` : `sheet ${row + 1}`;
  });
  const more = rows.length - MOST_LISTED;
  if (more > 0) names.push(`and ${counted(more, "more row")}`);
  return names.join(", ");
}

export function warningsOf(project: Project): Warning[] {
  const warnings: Warning[] = [];
  const rowsWhere = (test: (sheet: Row) => boolean): number[] =>
    project.sheets.flatMap((sheet, row) => (test(sheet) ? [row] : []));
  const warn = (rows: number[], text: string, remedies: Remedy[] = []): void => {
    if (rows.length > 0) warnings.push({ text: `${text}: ${namesOf(project, rows)}`, remedies });
  };

  const sizeless = rowsWhere((sheet) => !hasSize(sheet) && !isBlank(sheet));
  warn(sizeless, "not used, for lack of a size");

  const lacking = lackingGrades(project);
  const ungraded = rowsWhere((sheet) => lacking(sheet).length > 0);
  const ungradedText = "the material matters here, so offcuts that name none are not used";
  warn(ungraded, ungradedText, gradeRemedies(project, ungraded));

  const single = project.goal === "order" ? rowsWhere(countsAsOne) : [];
  const singleText = "without a number, a sheet with defects counts as just one";
  warn(single, singleText, [addingSoundSheets(single)]);

  const hasBlade = project.sheets.some((sheet) => sheet.form !== "roll");
  if (hasBlade && /^0*$/.test(project.kerf))
    warnings.push({ text: "the kerf is 0, so the plan leaves no room for a blade", remedies: [] });
  return warnings;
}
