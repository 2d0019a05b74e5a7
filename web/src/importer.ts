// Takes a list from a file, a drop or the clipboard.
import type { Instance } from "twocut/manual";
import { byId, counted, element } from "./dom.js";
import { messageBox } from "./messages.js";
import type { Choices } from "./project.js";
import { type Start, plainMessage } from "./tasks.js";

/** One byte past the library's limit, which it then names. */
const MOST_BYTES = 2 ** 25 + 1;

export function listenForLists(
  start: Start,
  unit: () => string,
  use: (instance: Instance, goal?: string) => void,
): void {
  const place = byId("file-messages");
  let cancel = (): void => undefined;

  function read(files: [string, ArrayBuffer][], choices: Choices): void {
    const settle = (setting: string, choice: string): void => {
      read(files, { ...choices, [setting]: choice });
      byId("open").focus();
    };
    cancel();
    cancel = start({ kind: "read", files, choices, unit: unit() }, (reply) => {
      if (reply.kind === "read") {
        const done = plainMessage(`read ${counted(reply.instance.items.length, "row")}`);
        const notes = reply.notes.map((note) =>
          messageBox(note.isWarning ? "warning" : "note", note, settle),
        );
        place.replaceChildren(messageBox("note", done, settle), ...notes);
        use(reply.instance, reply.goal);
      } else if (reply.kind === "refusal") {
        const text = new TextDecoder().decode(files[0]?.[1]);
        const row =
          text.includes("\0") || files.length > 1
            ? ""
            : text.split(/\r\n?|\n/)[(reply.message.line ?? 0) - 1];
        place.replaceChildren(
          messageBox(
            "error",
            reply.message,
            settle,
            ...(row ? [element("pre", {}, row.slice(0, 300))] : []),
          ),
        );
      }
      place.scrollIntoView({ block: "nearest" });
    });
  }

  function readFiles(list: FileList | null | undefined): void {
    const load = async (file: File): Promise<[string, ArrayBuffer]> => [
      file.name,
      await file.slice(0, MOST_BYTES).arrayBuffer(),
    ];
    if (!list?.length) return;
    Promise.all(Array.from(list, load)).then(
      (files) => {
        read(files, {});
      },
      () => {
        place.replaceChildren(
          messageBox("error", plainMessage("the file cannot be opened"), () => undefined),
        );
      },
    );
  }

  function readText(text: string): void {
    read([["", new TextEncoder().encode(text).buffer]], {});
  }

  const [picker, pasted] = [
    byId("file") as HTMLInputElement,
    byId("pasted") as HTMLTextAreaElement,
  ];
  byId("open").onclick = () => {
    picker.click();
  };
  picker.onchange = () => {
    readFiles(picker.files);
    picker.value = "";
  };
  byId("use-pasted").onclick = () => {
    readText(pasted.value);
  };
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (event.target !== pasted && /\S.*[\t\n].*\S/s.test(text)) {
      event.preventDefault();
      readText(text);
    }
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") readFiles(event.dataTransfer.files);
    });
  }
}
