// The entry for callers that load the module themselves, such as workers.
import { initSync } from "./core.js";

/** Call this once, with `twocut/core.wasm`, before anything else. */
export function load(module: BufferSource | WebAssembly.Module): void {
  initSync({ module });
}

export * from "./api.js";
