import { initialize } from '../../client/browser/initialize.ts'
import { createHandle } from '../../client/handle.ts'
import { Connection } from '../../client/inspector/connection.ts'
import type { Instance } from '../../client/instance.ts'
import { intercepting } from '../../client/intercept.ts'
import type { Details, Problem } from '../../host/error.ts'
import { recall, save } from './saved.ts'
import { convertText, isJson } from './source.ts'

export interface Run {
  example: string
  /** What was in the editor. */
  text: string
  /** The schema or data file that it stands for, if it is running. */
  json?: string
  problems: Problem[]
  notes: string[]
}

/** Makes the editor's text the source of the page's one API. A text with problems leaves the API as it was. */
export class Runner {
  #connection: Connection | undefined
  #onConnection: (connection: Connection) => void
  #queue: Promise<Run | undefined> = Promise.resolve(undefined)
  #latest: object | undefined

  constructor(onConnection: (connection: Connection) => void) {
    this.#onConnection = onConnection
  }

  /** Resolves to undefined if a later call came before this one's turn. */
  run(example: string, text: string): Promise<Run | undefined> {
    const call = (this.#latest = {})
    return (this.#queue = this.#queue.then(() =>
      this.#latest === call ? this.#try(example, text) : undefined,
    ))
  }

  async #try(example: string, text: string): Promise<Run> {
    const run: Run = { example, text, problems: [], notes: [] }
    if (!text.trim()) return run
    try {
      const { schema, notes } = isJson(text) ? { schema: text, notes: [] } : await convertText(text)
      const warnings = await this.#start(example, schema)
      return { ...run, json: schema, notes: [...notes, ...warnings] }
    } catch (error) {
      const { problems = [], message = '' } = error as Details
      return { ...run, problems: problems.length > 0 ? problems : [{ place: 'source', message, fix: '' }] }
    }
  }

  /** Resolves to the source's warnings. */
  async #start(example: string, json: string): Promise<string[]> {
    // Each warning is given once, but the editor lists them for as long as they hold.
    this.#connection?.instance.events.warnings.splice(0)
    // By URL, so that the engine reads the very text, and names lines and columns in it.
    const url = URL.createObjectURL(new Blob([json]))
    const { delay, faults } = this.#connection?.instance.settings.options ?? {}
    const mark = checksum(json)
    const opening = initialize(url, {
      workerUrl: 'tablemock-sw.js',
      database: `playground-${example}`,
      // Rows outlive a reload and a look at another example, but an edit should show what it generates.
      reset: recall(`seeded ${example}`) !== mark,
      offline: true,
      log: false,
      delay,
      faults,
    })
    if (!this.#connection) {
      const instance = intercepting()[0] as Instance
      this.#onConnection((this.#connection = new Connection(instance, createHandle(instance))))
    }
    const api = await opening.finally(() => URL.revokeObjectURL(url))
    save(`seeded ${example}`, mark)
    return [...api.warnings]
  }
}

function checksum(text: string): string {
  let hash = 0
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0
  return `${text.length} ${hash}`
}
