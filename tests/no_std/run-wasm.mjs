// Runs the WebAssembly build of the program: node run-wasm.mjs FILE

import { readFileSync } from "node:fs";

const host = { exit: (status) => process.exit(status) };
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
instance.exports.main();
