import { createGlue, packed } from '#tools'
import { detailsOf, TableMockError, type Problem } from '../host/error.ts'
import { unpack } from '../host/unpack.ts'

export interface InputFile {
  name: string
  bytes: Uint8Array
}

export interface ConvertOptions {
  withData?: boolean
  /** These three settle what a file leaves open. */
  dates?: 'day-first' | 'month-first'
  decimal?: 'point' | 'comma'
  encoding?: string
}

export interface SeedOptions {
  seed?: string | number
  rows?: number
}

export interface ExportOptions extends SeedOptions {
  format: 'ts' | 'openapi' | 'sql' | 'csv'
  dialect?: 'postgres' | 'sqlite'
  table?: string
  responses?: 'plain' | 'envelope'
  /** What `api.export()` saved, in place of the seeded rows. */
  data?: Uint8Array
}

export interface Output {
  text: string
  notes: string[]
}

/** All but `check` throw a TableMockError with `problems`. */
export interface Tools {
  /** Reads and seeds a schema or data file, as initialize would. Never throws for bad input. */
  check(source: Uint8Array): { problems: Problem[]; warnings: string[]; summary: string }
  /** The seeded rows, as a data file. */
  generate(source: Uint8Array, options?: SeedOptions): Output
  /** `schema` is pretty JSON; `notes` are the summary lines. A file's format is its extension's, else its content's. */
  convert(files: InputFile[], options?: ConvertOptions): { schema: string; notes: string[] }
  /** Each column's types, counts and range, as JSON. */
  stats(files: InputFile[], options?: ConvertOptions): Output
  /** Types, an OpenAPI document, SQL or CSV for a schema or a data file. */
  export(source: Uint8Array, options: ExportOptions): Output
}

let compiled: Promise<WebAssembly.Module> | undefined

export async function loadTools(): Promise<Tools> {
  const module = await (compiled ??= unpack(packed))

  // Each call has an instance of its own, so a large file's memory is given back and a crash leaves no trace.
  function run(command: keyof Tools, files: InputFile[], options: object = {}): Output {
    try {
      const wasm = createGlue(queueMicrotask)
      wasm.initSync({ module })
      const job = new wasm.Job(JSON.stringify(options), Date.now())
      for (const { name, bytes } of files) job.add(name, bytes)
      const [text = '', ...notes] = job[command]()
      return { text, notes }
    } catch (thrown) {
      if (typeof thrown === 'string') throw new TableMockError(detailsOf(thrown))
      const message = `${command} stopped (${detailsOf(thrown).message}); it may have run out of memory.`
      throw new TableMockError({ problems: [{ place: 'source', message, fix: 'Try a smaller file.' }] })
    }
  }

  const unnamed = (bytes: Uint8Array) => ({ name: '', bytes })
  return {
    check(source) {
      try {
        const { text, notes } = run('check', [unnamed(source)])
        return { problems: [], warnings: notes, summary: text.trimEnd() }
      } catch (error) {
        return { problems: (error as TableMockError).problems, warnings: [], summary: '' }
      }
    },
    generate: (source, options) => run('generate', [unnamed(source)], options),
    convert(files, options) {
      const { text, notes } = run('convert', files, options)
      return { schema: text, notes }
    },
    stats: (files, options) => run('stats', files, options),
    export: (source, { data, ...options }) =>
      run('export', [source, ...(data ? [data] : [])].map(unnamed), options),
  }
}
