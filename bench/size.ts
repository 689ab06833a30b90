import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { root } from '../scripts/shell.ts'

export interface Size {
  /** Both files, gzipped. */
  total: number
  /** The total, shared out by what each part gzips to alone. */
  parts: [string, number][]
}

const gzipped = (bytes: Uint8Array | string) => gzipSync(bytes, { level: 9 }).length

const OWNERS: [RegExp, string][] = [
  [/tablemock::generate/, 'seed generator'],
  [/jsonschema|__format_impl|tablemock::schema/, 'schema reading and checking, with jsonschema'],
  [/tablemock::(query|store)/, 'store and queries'],
  [/tablemock::http/, 'HTTP, routes and faults'],
  [/tablemock::engine/, 'options, import and migration'],
  [/tablemock::browser|rexie|idb|wasm_bindgen|js_sys|web_sys|tokio/, 'IndexedDB and bindings, with rexie'],
  [/tablemock::value|serde|json5/, 'values, dates, JSON and JSON5'],
  [/regex_lite/, 'regex-lite'],
  [/(?:)/, "Rust's standard library and small crates"],
]

export function measureSize(): Size {
  const files = ['tablemock.js', 'tablemock-sw.js'].map((file) =>
    readFileSync(join(root, 'dist', file), 'utf8'),
  )
  const total = files.reduce((sum, text) => sum + gzipped(text), 0)
  const script = files.reduce((sum, text) => sum + gzipped(text.replace(/[\w+/]{10000,}/, '')), 0)
  const { functions, data } = readModule(readFileSync(join(root, '.build/engine/module_bg.wasm')))
  const ownerOf = (name: string) => OWNERS.find(([pattern]) => pattern.test(name))?.[1]
  const alone = OWNERS.map(([, owner]): [string, number] => [
    owner,
    gzipped(Buffer.concat(functions.filter(({ name }) => ownerOf(name) === owner).map(({ body }) => body))),
  ])
  alone.push(['data: word lists, messages, Unicode tables', gzipped(data)])
  const scale = (total - script) / alone.reduce((sum, [, bytes]) => sum + bytes, 0)
  const parts = alone.map(([owner, bytes]): [string, number] => [owner, bytes * scale])
  return {
    total,
    parts: [...parts, ['JavaScript', script] as [string, number]].toSorted((a, b) => b[1] - a[1]),
  }
}

/** The named function bodies and the data section of a module, from before wasm-opt drops the names. */
function readModule(bytes: Buffer<ArrayBuffer>): {
  functions: { name: string; body: Buffer }[]
  data: Buffer
} {
  const module = new WebAssembly.Module(bytes)
  const sections = new Map<number, Buffer>()
  for (const reader = new Reader(bytes.subarray(8)); !reader.isDone;)
    sections.set(reader.number(), reader.bytes())
  const names = new Map<number, string>()
  for (
    const reader = new Reader(
      Buffer.from(WebAssembly.Module.customSections(module, 'name')[0] ?? new ArrayBuffer(0)),
    );
    !reader.isDone;
  ) {
    const [kind, part] = [reader.number(), new Reader(reader.bytes())]
    for (let left = kind === 1 ? part.number() : 0; left > 0; left--)
      names.set(
        part.number(),
        part
          .bytes()
          .toString()
          .replace(/\[\w+]/g, ''),
      )
  }
  const imported = WebAssembly.Module.imports(module).filter(({ kind }) => kind === 'function').length
  const code = new Reader(sections.get(10) ?? Buffer.of(0))
  const functions = Array.from({ length: code.number() }, (_, index) => ({
    name: names.get(imported + index) ?? '',
    body: code.bytes(),
  }))
  return { functions, data: sections.get(11) ?? Buffer.of() }
}

class Reader {
  #rest: Buffer

  constructor(bytes: Buffer) {
    this.#rest = bytes
  }

  get isDone(): boolean {
    return this.#rest.length === 0
  }

  /** LEB128. */
  number(): number {
    const digits = this.#take(this.#rest.findIndex((byte) => byte < 128) + 1)
    return digits.reduceRight((sum, byte) => sum * 128 + (byte & 127), 0)
  }

  bytes(): Buffer {
    return this.#take(this.number())
  }

  #take(length: number): Buffer {
    const taken = this.#rest.subarray(0, length)
    this.#rest = this.#rest.subarray(length)
    return taken
  }
}
