// The page for the measures of generation and memory. The engine runs in it, where its memory can be seen.
import type { Api } from '../../client/index.ts'
import { fakeUsers, type Data } from '../rows.ts'
import { schemaFor } from '../schema.ts'

let memory: WebAssembly.Memory | undefined
const { instantiate } = WebAssembly
WebAssembly.instantiate = (async (module: WebAssembly.Module, imports: WebAssembly.Imports) => {
  const instance = await instantiate(module, imports)
  memory = instance.exports.memory as WebAssembly.Memory
  return instance
}) as typeof instantiate

let api: Api

async function timed(work: () => unknown): Promise<number> {
  const started = performance.now()
  await work()
  return performance.now() - started
}

const probe = {
  start: (rows: Data | number, persist: boolean) =>
    timed(
      async () => (api = await TableMock.initialize(schemaFor(rows), { mode: 'page', persist, log: false })),
    ),
  faker: (count: number) => timed(() => fakeUsers(count)),
  /** Resolves once the seed is stored, since a write waits for that. */
  write: () => timed(() => api.table('users').update(1, { score: 1 })),
  list: (query: string) => timed(() => api.table('users').list(query)),
  wasmBytes: () => memory?.buffer.byteLength ?? 0,
  jsonBytes: async () => new Blob([JSON.stringify(await api.export())]).size,
  /** One in ten writes, and one in a hundred scans the table. */
  async exercise(requests: number) {
    const users = api.table<{ id: number; [field: string]: unknown }>('users')
    for (let done = 0; done < requests; done += 100) {
      await users.list(
        done % 200
          ? `q=a${done}&_limit=25`
          : `status=active&score_gte=${done % 997}&_sort=-score&_limit=25&_embed=notes`,
      )
      await users.delete(
        (await users.create({ name: 'New', email: 'new@example.com', status: 'active', bio: 'Text' })).id,
      )
      for (let turn = 0; turn < 97; turn++) {
        const id = ((done + turn) % 1000) + 1
        await (turn < 8 ? users.update(id, { score: turn }) : users.get(id))
      }
    }
  },
}

declare global {
  var generation: typeof probe
}
globalThis.generation = probe
