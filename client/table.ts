import { problem, TableMockError, type Details } from '../host/error.ts'
import { toJson } from './source.ts'
import type { Key, Query, Table } from './types/index.ts'

export type Direct = (method: string, target: string, json?: string) => Promise<Response>

export function createTable<T>(direct: Direct, name: string): Table<T> {
  const path = (key?: Key, query?: Query) => {
    const row = key === undefined ? '' : `/${[key].flat().map(encodeURIComponent).join(',') || '%00'}`
    return `/${encodeURIComponent(name)}${row}?${toParams(query)}`
  }
  const send = async (method: string, target: string, body?: unknown) => {
    const response = await direct(method, target, body === undefined ? undefined : toJson(body, 'row'))
    if (!response.ok) throw new TableMockError((await response.json()) as Details)
    return response
  }
  const json = async <Body>(...request: Parameters<typeof send>) =>
    (await (await send(...request)).json()) as Body
  const readList = async (target: string) => {
    const response = await send('GET', target)
    if (response.headers.has('X-Total-Count')) return response
    throw problem(
      'table',
      `"${name}" is a single resource, not a table.`,
      `Read it with fetch('/${name}') on the handle.`,
    )
  }
  // A missing key must not turn a call on one row into one on the table.
  const one = (key: Key | undefined) => key ?? String(key)
  return {
    async list(query) {
      const rows = (await (await readList(path(undefined, query))).json()) as T[] | { data: T[] }
      return Array.isArray(rows) ? rows : rows.data
    },
    get: (key, query) =>
      json<T>('GET', path(one(key), query)).catch((error: TableMockError) => {
        if (error.code === 'not_found') return null
        throw error
      }),
    create: <Rows>(rows: unknown) => json<Rows>('POST', path(), rows),
    update: (key, changes) => json('PATCH', path(one(key)), changes),
    delete: (key) => json('DELETE', path(one(key))),
    async count(query) {
      const response = await readList(`${path(undefined, query)}&_limit=0`)
      return Number(response.headers.get('X-Total-Count'))
    },
  }
}

function toParams(query: Query = {}): URLSearchParams {
  if (typeof query === 'string' || query instanceof URLSearchParams) return new URLSearchParams(query)
  const params = new URLSearchParams()
  for (const [name, values] of Object.entries(query)) {
    // "Any of none" matches no row, where a parameter that is left out would match all.
    if (Array.isArray(values) && values.length === 0 && !name.startsWith('_') && !/[_:](ne|nin)$/.test(name))
      params.append(/[_:]in$/.test(name) ? name : `${name.replace(/[_:]eq$/, '')}:in`, '')
    for (const value of [values].flat().filter((one) => one !== undefined)) {
      const plain = value instanceof Date ? value.toISOString() : value
      params.append(name, typeof plain === 'object' ? JSON.stringify(plain) : String(plain))
    }
  }
  return params
}
