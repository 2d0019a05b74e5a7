// The objects of twocut's JSON formats, and the options.

/** A number, or text for a fraction or a size with a unit: "22 1/2 in". */
export type Size = number | string;

interface Entry {
  length: Size;
  width: Size;
  name?: string;
  material?: string;
  thickness?: Size;
  /** What people know it by, in messages and results. By default, its position from 1. */
  number?: number;
}

export interface Item extends Entry {
  /** No limit by default. */
  demand?: number | null;
  /** The fewest pieces to cut from the one sheet. */
  least?: number;
  /** The area by default. */
  value?: Size;
  /** Allows or forbids turning, whatever the options say. */
  rotate?: boolean;
  /** Pairs of a heading and a text, for its labels. */
  details?: [string, string][];
  /** The bands on the edges L1, L2, W1 and W2. */
  edges?: (string | null)[];
  /** Items with the same word lie end to end along the grain. */
  match?: string;
  /** If it has these, its own sides are already those to cut. */
  finished?: { length: Size; width: Size };
}

export interface Sheet extends Entry {
  /** The area by default. */
  cost?: Size;
  /** No limit by default. */
  count?: number | null;
  /** In place of the option. */
  margin?: Size | [Size, Size, Size, Size];
  defects?: Defect[];
  /** Of a bar: the only width of part that it serves. */
  section?: Size;
}

/** A rectangle that no piece may overlap, from the untrimmed corner. */
export interface Defect {
  x: Size;
  y: Size;
  length: Size;
  width: Size;
}

/** A sheet; or without a width a bar, and without a length a roll. */
export type Stock = Omit<Sheet, "length" | "width"> & Partial<Pick<Sheet, "length" | "width">>;

/** An item, which on bars needs no width. */
export type Part = Omit<Item, "width"> & Partial<Pick<Item, "width">>;

/** An instance that may have bars and rolls. */
export interface Job extends Omit<Instance, "sheet" | "sheets" | "items"> {
  sheet?: Stock;
  sheets?: Stock[];
  items: Part[];
}

export interface Instance {
  version?: 1;
  name?: string;
  sheet?: Sheet;
  sheets?: Sheet[];
  items: Item[];
  /** The rules that came with a file. Options override them. */
  settings?: Record<string, string | number | boolean>;
  /** From `read`: why `solve` refuses it, though an order can be planned. */
  missing_value?: Pick<Message, "place" | "line" | "cause">;
  unhonoured_rule?: Pick<Message, "place" | "line" | "cause">;
  /** From `read` with `keepDoubts`: why nothing is planned from it. */
  doubt?: Pick<Message, "place" | "line" | "cause">;
  /** From `read`: the rows of the list that are no items. */
  not_cut?: NotCut[];
  /** From `read`: whether it is a cut list, which is not planned without a kerf. */
  needs_kerf?: boolean;
  /** From `read`: whether a side without a unit was written with a fraction, as inches are. */
  has_fractions?: boolean;
}

export interface Pieces {
  item: number;
  count: number;
  rotated: boolean;
}

export interface Strip {
  /** From 0, in an N-group pattern. Its `stacks` are then its cells. */
  group?: number;
  width: number;
  repeat: number;
  /** All of its pieces, those in stacks included. */
  pieces: Pieces[];
  /** Left out where every piece is a stack of its own. */
  stacks?: Stack[];
}

export interface Stack {
  length: number;
  repeat: number;
  /** All of its pieces, those in further strips included. */
  pieces: Pieces[];
  /** Left out where every piece is a strip of its own. */
  strips?: Strip[];
}

export interface Pattern {
  first_cut: "length" | "width";
  /** In a guillotine pattern: how many it has. */
  stages?: number;
  strips: Strip[];
}

export type PatternType =
  "two-stage" | "three-stage" | "t-shape" | "guillotine" | `${number}-group`;

interface Run {
  version: 1;
  stopped_by?: "time" | "signal" | "memory" | "first" | "depth" | "work" | "exhausted";
  /** Left out for two stages. */
  pattern_type?: PatternType;
  seconds: number;
  /** The rules that it was made under, as in an instance. Results of earlier releases lack them. */
  settings?: Record<string, string>;
  /** The options that chose its parts and its stock, such as `sheet` and `material`. */
  selection?: Record<string, string | string[]>;
}

interface Sawing {
  unit?: string;
  cuts: number;
  cut_length: number;
  /** Each band with the finished lengths of its edges, added up. */
  edge_banding?: { name: string; length: number }[];
}

export interface Progress {
  value: number;
  bound: number;
}

/** What the option `certificate` adds to a result. */
export interface Certified {
  /** The proof, as text, or `null` if none could be written. */
  certificate?: string | null;
  /** Why there is none. */
  no_certificate?: string;
}

export interface Solution extends Run, Sawing, Progress, Pattern, Certified {
  /** It is "infeasible" if no pattern has each item's `least`. */
  status: "optimal" | "stopped" | "infeasible";
  /** It is there only if no such pattern was found. The pattern is then empty. */
  found?: false;
  /** The rows of the list that are no items. */
  not_cut?: NotCut[];
}

export interface PlanProgress {
  sheets: number;
  bound: number;
  cost: number;
  cost_bound: number;
}

export interface Plan extends Run, Sawing, PlanProgress, Certified {
  status: "optimal" | "feasible";
  /** No way of cutting takes fewer sheets. Results of earlier releases lack it. */
  any_cut_bound?: number;
  /** Whether no way of cutting takes fewer sheets, even with `rotate`. Earlier results lack it. */
  fewest_sheets?: boolean;
  /** The saw's cycles, each of which cuts one book. Results of earlier releases lack it. */
  cycles?: number;
  /** The most items that are begun and unfinished at once. Results of earlier releases lack it. */
  open_stacks?: number;
  lp_bound: number;
  lp_converged: boolean;
  /** With `skipOversize`: the items that fit no sheet. */
  skipped?: number[];
  /** The rows of the list that are in no pattern. */
  not_cut?: NotCut[];
  /** With `partial`: what the stock does not give. */
  uncut?: { item: number; count: number }[];
  /** On a roll: the length used, and a proved lower limit on it. */
  length?: number;
  length_bound?: number;
  offcut: { pattern: number; length: number; width: number } | null;
  patterns: (Pattern & { sheets: number; sheet: number; material?: string })[];
}

export interface Column extends Pattern {
  value: number;
  column: number[];
}

export interface Priced extends Run, Column {
  status: "optimal" | "stopped";
  found: boolean;
  bound: number;
  more: Column[];
}

interface Figures {
  value?: number;
  cost?: number;
  sheets?: number;
}

/** What the option `certificate` adds to a finding. */
interface Verdict {
  /** Whether the result is valid, and the proof shows that nothing is better. */
  certified?: boolean;
  /** Why the proof does not show that of a valid result. */
  rejection?: string;
}

/** Its figures are the true ones. `claimed` has those of the result that are false. */
export type Finding = Figures &
  Verdict & {
    settings: Record<string, string>;
    /** For a table of coordinates: the stages that its cuts need. */
    stages?: number;
  } & ({ valid: true; sheets: number } | { valid: false; violation: string; claimed?: Figures });

/** A row of a list that is in no pattern. */
export interface NotCut {
  line: number | null;
  name: string | null;
  cause: string;
}

/** One way to settle a doubt: read the file again with the option `setting` as `value`. */
export interface Answer {
  /** What it means, in a few words for a button. */
  label: string;
  setting: string;
  value: string;
}

/** A place and a cause, and perhaps the option that would settle it, with its choices. */
export interface Message {
  message: string;
  place: string;
  line: number | null;
  /** The table's column that it is about, from 1. */
  column?: number | null;
  /** The item or the sheet that it is about, from 0; for one with a `number`, that less 1. */
  item?: number | null;
  sheet?: number | null;
  cause: string;
  setting: string | null;
  choices: string[];
  /** The choices, each with what it means. */
  answers?: Answer[];
}

export interface Note extends Message {
  /** Whether it tells of something that the result leaves out. */
  isWarning: boolean;
}

export interface Rules {
  patternType?: PatternType;
  firstCut?: "length" | "width" | "best";
  cutType?: "non-exact" | "exact";
  rotate?: boolean;
  kerf?: Size;
  /** One, or one an edge: both ends of the length, then both ends of the width. */
  margin?: Size | [Size, Size, Size, Size];
  unit?: string;
  /** In place of the instance's: "2440x1220". */
  sheet?: string | string[];
  demand?: number | "unlimited";
  material?: string;
  thickness?: Size;
  /** An order leaves out the items that fit no sheet. */
  skipOversize?: boolean;
  /** Like `sheet`: lengths of bar, or widths of roll. */
  bar?: Size | Size[];
  roll?: Size | Size[];
  minStrip?: Size;
  maxStrip?: Size;
  minWaste?: Size;
  /** For one sheet: "X,Y,LxW". */
  defect?: string | string[];
  deductEdges?: boolean;
  edgeThickness?: Size;
  title?: string;
  /** Cuts through the defects that the instance or its files list. */
  ignoreDefects?: boolean;
  /** Plans without those of a file's rules that twocut cannot honour. */
  ignoreRules?: boolean;
  /** Which of the cheapest plans an order gets: the largest offcut by default. */
  prefer?: "offcut" | "cuts" | "speed";
  /** The most sheets that the saw cuts at once. */
  book?: number | string;
  /** What one cycle of the saw costs. By default, a quarter of the material's dearest sheet. */
  cycleCost?: Size;
}

export interface Limits extends Rules {
  /** In seconds. */
  timeLimit?: number;
  /** In megabytes; 1000 by default. */
  memoryLimit?: number;
}

export interface CheckOptions extends Limits {
  /** A proof that nothing is better. The limits hold for its check. */
  certificate?: Content | null;
  /** A plan may cut more than the demand. */
  allowSurplus?: boolean;
}

export interface RunOptions<News, Result = Solution | Plan> extends Limits {
  /** Adds a proof to the result. That takes a second search, for which the limits hold anew. */
  certificate?: boolean;
  onNote?: (note: Note) => void;
  onProgress?: (progress: News) => void;
  /** Gets each better result while the run goes on. */
  onResult?: (result: Result) => void;
  /** Asked very often. Once it returns true, the run ends with its best result. */
  shouldStop?: () => boolean;
}

export interface PlanOptions extends RunOptions<PlanProgress, Plan> {
  prove?: boolean;
  convergeLp?: boolean;
  /** With too little stock, plans what it can give. */
  partial?: boolean;
}

export interface LeftoverOptions extends Rules {
  /** The least length and width of an offcut: "300x100". */
  minOffcut?: string;
}

export interface PrintOptions extends LeftoverOptions {
  /** A label for each piece, which is the default, one for each part, or none. */
  labels?: "piece" | "part" | "none";
}

export interface PriceOptions {
  threshold?: number;
  tolerance?: number;
  stopAtFirst?: boolean;
  maxColumns?: number;
  /** Columns, as counts for each item, that this call must not return. */
  exclude?: Iterable<ArrayLike<number>>;
  /** The fewest pieces of each item that a column must have, in place of the items' own. */
  least?: ArrayLike<number>;
  /** Pairs of items, of which a column has at most one. */
  apart?: Iterable<readonly [number, number]>;
  /** Pairs of items, of which a column has both or neither. */
  together?: Iterable<readonly [number, number]>;
  /** For this call alone: seconds, and work in about nanoseconds, which is repeatable. */
  timeLimit?: number;
  workLimit?: number;
}

export type Content = string | Uint8Array | ArrayBuffer;

export interface ReadSettings {
  columns?: string;
  stockColumns?: string;
  hiddenRows?: "include" | "skip";
  decimal?: "point" | "comma";
  worksheet?: string;
  encoding?: string;
  instance?: number;
}

/** The rules among these stay with the instance, as its `settings`. */
export interface ReadOptions extends Rules, ReadSettings {
  /** The file's name, for messages and to find its side files. */
  name?: string;
  /** PackingSolver's side files, by name. */
  sideFiles?: Record<string, Content>;
  /** A table of sheets. */
  sheets?: Content;
  /** The tables have a line for each row of a form, so their entries are "part 1" and "sheet 1". */
  isForm?: boolean;
  /** A row with a bad cell is not refused, but goes to `faultyRows`. */
  keepFaultyRows?: boolean;
  /** A doubt is not refused, but goes to `doubts`. While there is one, `instance` is only a guess to show. */
  keepDoubts?: boolean;
}

/** What a table's column was read as. */
export interface ColumnUse {
  /** From 1. */
  number: number;
  heading: string;
  /** As the option `columns` names it. */
  role: string | null;
  isOnLabels: boolean;
}

export interface FaultyRow {
  line: number;
  /** The refusal that it would get. */
  message: string;
  /** Its cells as written, by role. */
  cells: Partial<Record<string, string>>;
  /** @internal The same for the page, where they lack their headings and the other rows. */
  form: Partial<Record<string, string>>;
}

export interface Reading {
  /** A list for bars or a roll lacks a side, as a `Job` may. */
  instance: Instance;
  columns: ColumnUse[];
  faultyRows: FaultyRow[];
  doubts: Message[];
  notCut: NotCut[];
  /** @internal For each of those: its cells, as in a faulty row's `form`. */
  notCutForms: FaultyRow["form"][];
  /** How the file was understood, for a person to check. */
  view: string;
  /** The items as a clean list. */
  csv: string;
  /** For each item: its line or row in the file. */
  lines: (number | null)[];
  notes: Note[];
}

/** One pattern's diagram, unless it has too many pieces, and its cuts in order. */
export interface Page {
  svg: string | null;
  cuts: string;
}
