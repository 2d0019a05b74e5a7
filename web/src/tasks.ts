// What the page asks of a worker, and what it hears back.
import load from "twocut/core";
import type { Job, Message, Note, Plan, PrintOptions } from "twocut/manual";
import type { PlanProgress, Progress, Rules, Solution } from "twocut/manual";
import type { Choices, List, Project } from "./project.js";
import type { Content } from "./rows.js";
import type { Unit } from "./units.js";

export interface Section {
  heading: string;
  lines: string[];
}

/** A line of the summary. The page shows those that have a brief form. */
interface Fact {
  brief: string | null;
}

export interface PatternSteps {
  /** Which sheets are cut so, and how many: "Sheets 4 to 6, 3 alike: 2440 x 1220 mm". */
  sheets: string;
  steps: Section[];
}

/** The value that the library's text and printout also render, as far as the page uses it. */
export interface Report {
  summary: { headline: Fact; isProved: boolean; stock: Fact[]; facts: Fact[] };
  patterns: PatternSteps[];
  notCut: Section | null;
}

/** A result, with all that the page shows of it. */
export interface Outcome {
  instance: Job;
  rules: Rules;
  labels: PrintOptions["labels"];
  result: Plan | Solution;
  report: Report;
  /** For each pattern. Null if it has too many pieces to draw. */
  diagrams: (string | null)[];
  /** Null if there is too much to print. */
  printout: string | null;
  /** For each item: its row of the table, from 0. */
  rows: number[];
  notes: Note[];
}

export interface LoadedFile {
  /** It is empty for pasted text. */
  name: string;
  bytes: ArrayBuffer;
}

/** A file with its side files, or pasted text, and the list that it is for. */
export interface Source {
  file: LoadedFile;
  sideFiles: LoadedFile[];
  list: List;
  /** Where it was pasted. */
  row?: number;
  choices: Choices;
}

/** What the library has read from a list. */
export interface Listed extends Content {
  goal?: string;
  notes: Note[];
  /** While there are any, the rest is a guess. */
  doubts: Message[];
}

export type Found = { project: Project } | Listed;

export type Obstacle = "unit" | "margin" | "grain";

export interface Refusal {
  kind: "refusal";
  message: Message;
  /** For a part that fits no sheet: each thing without which it would. */
  obstacles?: Obstacle[];
}

export type Form = "svg" | "csv" | "html" | "dxf";

export type Task =
  | { kind: "plan"; project: Project; prove: boolean }
  | { kind: "read"; sources: Source[]; unit: Unit }
  | { kind: "save"; project: Project }
  | { kind: "turning"; outcome: Outcome }
  | { kind: "leftover"; outcome: Outcome }
  | { kind: "write"; form: Form; outcome: Outcome };

export type Reply =
  /** `warnings` are those of the run, which a kept plan cannot give again. */
  | { kind: "outcome"; outcome: Outcome; warnings: Note[]; isFinal: boolean }
  | { kind: "progress"; progress: Progress | PlanProgress }
  | { kind: "read"; results: (Found | Refusal)[] }
  /** What turning saves, in words, if it saves anything. */
  | { kind: "turning"; saving?: string }
  | { kind: "stock"; instance: Job }
  | { kind: "written"; text: string }
  | Refusal;

export type Cancel = () => void;
export type Start = (task: Task, onReply: (reply: Reply) => void) => Cancel;

export function plainMessage(cause: string): Message {
  return { message: cause, cause, place: "", line: null, setting: null, choices: [] };
}

/** Fetches the code once. Each task then gets a worker of its own, and is cancelled by ending that. */
export async function loadWorkers(): Promise<Start> {
  const [source, bytes] = await Promise.all([
    fetch("worker.js").then((response) => response.text()),
    fetch("core_bg.wasm").then((response) => response.arrayBuffer()),
  ]);
  const module = await WebAssembly.compile(bytes);
  // The page itself reads single cells with it.
  await load({ module_or_path: module });
  const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return (task, onReply) => {
    const worker = new Worker(address);
    const cancel = (): void => {
      worker.onmessage = null;
      worker.terminate();
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const isLast = data.kind === "outcome" ? data.isFinal : data.kind !== "progress";
      if (isLast) cancel();
      onReply(data);
    };
    worker.onerror = (event) => {
      cancel();
      onReply({ kind: "refusal", message: plainMessage(`the solver failed: ${event.message}`) });
    };
    worker.postMessage({ module, task });
    return cancel;
  };
}
