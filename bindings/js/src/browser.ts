// The entry for browsers and bundlers: fetches the module on import.
import init from "./core.js";

await init({ module_or_path: new URL("./core_bg.wasm", import.meta.url) });

export * from "./api.js";
