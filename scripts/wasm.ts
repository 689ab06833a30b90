import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { root, run, runPackage } from './shell.ts'
import type { Toolchain } from './toolchain.ts'

export interface WasmModule {
  /** TypeScript imports it as `#<name>`. */
  name: string
  feature: string
  /** Whether to spend the time on wasm-opt. */
  optimise: boolean
}

/** Builds the crate with one feature, and writes `.build/<name>.js` with the glue and the WASM inside. */
export function buildWasm(toolchain: Toolchain, { name, feature, optimise }: WasmModule): void {
  const folder = join(root, '.build', name)
  const stamp = join(folder, 'stamp')
  const inputs = hashInputs()
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === inputs) return
  const built = toolchain.cargo('rustc', [
    '--release',
    '--lib',
    '--crate-type',
    'cdylib',
    '--features',
    feature,
  ])
  mkdirSync(folder, { recursive: true })
  run('cargo', [
    'run',
    '--locked',
    '--quiet',
    '-p',
    'xtask',
    '--',
    join(built, 'release/tablemock.wasm'),
    folder,
  ])
  const named = join(folder, 'module_bg.wasm')
  const final = join(folder, 'final.wasm')
  runPackage('binaryen/bin/wasm-opt', [
    named,
    '-o',
    final,
    ...(optimise ? ['-Os', '--reorder-functions-by-name'] : []),
    '--strip-debug',
    '--strip-producers',
  ])
  writeModule(folder, gzipSync(readFileSync(final), { level: 9 }).toString('base64'))
  writeFileSync(stamp, inputs)
}

// Cargo would build again each time, since both modules have the same output file.
function hashInputs(): string {
  const hash = createHash('sha256')
  const sources = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' }).map((file) =>
    join('src', file),
  )
  for (const file of [
    ...sources.toSorted(),
    'Cargo.toml',
    'Cargo.lock',
    'schema.json',
    'scripts/wasm.ts',
    'scripts/toolchain.ts',
  ]) {
    if (statSync(join(root, file)).isFile()) hash.update(file).update(readFileSync(join(root, file)))
  }
  return hash.digest('hex')
}

// The glue becomes a function, so that a crashed instance can be replaced. It takes `queueMicrotask`, through
// which Rust's futures run, so that a trap in one can be caught.
function writeModule(folder: string, packed: string): void {
  const read = (file: string) => readFileSync(join(folder, file), 'utf8')
  const glue = read('module.js')
  writeFileSync(
    `${folder}.js`,
    `export const packed = '${packed}'\nexport function createGlue(queueMicrotask) {\n${glue}\nreturn wasm_bindgen\n}\n`,
  )
  writeFileSync(
    `${folder}.d.ts`,
    `${read('module.d.ts')}
export type { wasm_bindgen as Wasm }
export declare const packed: string
export declare function createGlue(queueMicrotask: (task: () => void) => void): typeof wasm_bindgen
`,
  )
}
