// Answers a JSON array of questions on standard input, with the package cbor2 in the mode given as
// the argument. {"value": …} and {"source": …} get their encoding in hex, and {"hex": …} gets
// whether it is accepted.

import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { argv } from "node:process";
import { compileFunction } from "node:vm";
import { Simple, Tag, decode, encode } from "cbor2";

const mode = { [argv[2]]: true };
// JavaScript has one type for 2 and 2.0, so integers are BigInts here and numbers are floats.
const encoding = { ...mode, avoidInts: argv[2] === "cde", rejectDuplicateKeys: true };
const bytes = (hex) => new Uint8Array(Buffer.from(hex, "hex"));

const builders = {
  integer: BigInt,
  float: (hex) => Buffer.from(hex, "hex").readDoubleBE(),
  bytes,
  text: String,
  array: (items) => items.map(build),
  map: (entries) => new Map(entries.map((entry) => entry.map(build))),
  tag: (number, content) => new Tag(BigInt(number), build(content)),
  simple: Simple.create,
};

function build([kind, ...parts]) {
  return builders[kind](...parts);
}

// The names that the JavaScript in the golden file may use.
const names = {
  bytes,
  map: (...entries) => new Map(entries),
  tag: (number, content) => new Tag(number, content),
  simple: Simple.create,
  dcbor: (...items) => Uint8Array.from(items.flatMap((it) => [...encode(it, { dcbor: true })])),
  cde: (...items) => Uint8Array.from(items.flatMap((it) => [...encode(it, { cde: true, avoidInts: true })])),
};

function answer({ value, source, hex }) {
  try {
    if (value || source) {
      const item = value ? build(value) : compileFunction(`return ${source}`, Object.keys(names))(...Object.values(names));
      return Buffer.from(encode(item, encoding)).toString("hex");
    }
    decode(bytes(hex), mode);
    return true;
  } catch {
    return null;
  }
}

console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(answer)));
