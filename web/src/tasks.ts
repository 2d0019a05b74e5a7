// What the page asks of a worker, and what it hears back.
import type {
  Message,
  Note,
  Page,
  Plan,
  PlanProgress,
  Progress,
  Instance,
  Rules,
  Sheet,
  Solution,
} from "twocut/manual";
import type { Choices, Project } from "./project.js";

export interface Outcome {
  instance: Instance;
  rules: Rules;
  result: Plan | Solution;
  pages: Page[];
  /** Null if there is too much to print. */
  printout: string | null;
  /** For each item: its row of the table, from 0. */
  rows: number[];
  notes: Note[];
}

export type Task =
  | { kind: "plan"; project: Project; prove: boolean }
  | { kind: "read"; files: [string, ArrayBuffer][]; choices: Choices; unit: string }
  | { kind: "save"; project: Project }
  | { kind: "leftover"; outcome: Outcome }
  | { kind: "write"; form: "svg" | "csv" | "html" | "dxf"; outcome: Outcome };

export type Reply =
  | { kind: "outcome"; outcome: Outcome; isFinal: boolean }
  | { kind: "progress"; progress: Progress | PlanProgress }
  | { kind: "read"; instance: Instance; goal: string | undefined; notes: Note[] }
  | { kind: "sheets"; sheets: Sheet[] }
  | { kind: "written"; text: string }
  | { kind: "refusal"; message: Message };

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
