// Runs the `main` of a WebAssembly program that was built with no operating system.
// It may import a clock, and a way to print. A panic shows as a trap, with the names of its callers.

import { readFileSync } from "node:fs";

Error.stackTraceLimit = 40;
const host = {
  now: () => Number(process.hrtime.bigint()),
  print: (start, length) =>
    console.log(new TextDecoder().decode(new Uint8Array(instance.exports.memory.buffer, start, length))),
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
process.exitCode = instance.exports.main(0, 0);
