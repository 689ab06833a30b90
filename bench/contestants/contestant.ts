import type { Data } from '../rows.ts'

export interface ListQuery {
  status?: string
  minScore?: number
  q?: string
  sorted?: boolean
  embed?: boolean
  /** From 1, of 25 rows. */
  page: number
}

export interface Contestant {
  /** With the given rows, or with that many users that it generates. */
  start(rows: Data | number): Promise<void>
  base?: string
  /** The query string for a list, where it is not json-server's. */
  query?(list: ListQuery): string
}

declare global {
  var contestant: Contestant
}

/** Reads json-server's query string, for the peers whose handlers are written by hand. */
export function readQuery(params: URLSearchParams) {
  const q = params.get('q')?.toLowerCase()
  return {
    status: params.get('status'),
    minScore: Number(params.get('score_gte')),
    matches: q ? (value: unknown) => String(value).toLowerCase().includes(q) : undefined,
    sorted: params.has('_sort'),
    embed: params.has('_embed'),
    start: (Number(params.get('_page')) - 1) * 25,
  }
}
