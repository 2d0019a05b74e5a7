// What the page asks of a worker, and what it hears back.
import type { ColumnUse, Job, Message, Note, Page, Plan } from "twocut/manual";
import type { PlanProgress, Progress, Rules, Solution } from "twocut/manual";
import type { Choices, List, Project } from "./project.js";
import type { Content } from "./rows.js";

export interface Outcome {
  instance: Job;
  rules: Rules;
  result: Plan | Solution;
  pages: Page[];
  /** Null if there is too much to print. */
  printout: string | null;
  /** For each item: its row of the table, from 0. */
  rows: number[];
  notes: Note[];
}

/** A file with its side files, or pasted text, and the list that it is for. */
export interface Source {
  files: [string, ArrayBuffer][];
  list: List;
  /** Where it was pasted. */
  row?: number;
  choices: Choices;
}

export type Found =
  { project: Project } | (Content & { goal?: string; notes: Note[]; columns: ColumnUse[] });

export type Obstacle = "margin" | "grain";

export interface Refusal {
  kind: "refusal";
  message: Message;
  /** For a part that fits no sheet: each thing without which it would. */
  obstacles?: Obstacle[];
}

export type Task =
  | { kind: "plan"; project: Project; prove: boolean }
  | { kind: "read"; sources: Source[]; unit: string }
  | { kind: "save"; project: Project }
  | { kind: "leftover"; outcome: Outcome }
  | { kind: "write"; form: "svg" | "csv" | "html" | "dxf"; outcome: Outcome };

export type Reply =
  /** `warnings` are those of the run, which a kept plan cannot give again. */
  | { kind: "outcome"; outcome: Outcome; warnings: Note[]; isFinal: boolean }
  | { kind: "progress"; progress: Progress | PlanProgress }
  | { kind: "read"; results: (Found | Refusal)[] }
  | { kind: "stock"; instance: Job }
  | { kind: "written"; text: string }
  | Refusal;

export type Start = (task: Task, onReply: (reply: Reply) => void) => () => void;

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
  const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return (task, onReply) => {
    const worker = new Worker(address);
    const cancel = (): void => {
      worker.onmessage = null;
      worker.terminate();
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (data.kind !== "progress" && (data.kind !== "outcome" || data.isFinal)) cancel();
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
