// Runs a test program that was compiled for wasm32-unknown-unknown. A failed test traps, which throws.
const bytes = require("node:fs").readFileSync(process.argv[2]);
let passed = false;
const imports = { runner: { passed: () => (passed = true) } };
new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports.main(0, 0);
console.log(passed ? "the tests have passed under wasm32" : "the tests did not run");
process.exit(passed ? 0 : 1);
