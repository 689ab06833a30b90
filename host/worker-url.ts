// The worker must decide on a request before it can read any storage, so its URL carries what it needs.

export interface WorkerSettings {
  /** Absolute, and without a slash at the end. */
  bases: string[]
  offline: boolean
}

export const toBase = (url: string, against: string): string =>
  new URL(url, against).href.replace(/[?#].*/, '').replace(/\/+$/, '')

export const defaultBases = (scope: string): string[] => [
  ...new Set([toBase('api', scope), toBase('/api', scope)]),
]

export function readSettings(script: URL, scope: string): WorkerSettings {
  const extra = script.searchParams.getAll('base').map((base) => toBase(base, scope))
  return { bases: [...defaultBases(scope), ...extra], offline: script.searchParams.has('offline') }
}

export function withSettings(script: URL, scope: string, { bases, offline }: WorkerSettings): URL {
  // The latest few, so that tabs with different base URLs do not replace each other's worker.
  const extra = [...new Set(bases)].filter((base) => !defaultBases(scope).includes(base)).slice(-8)
  const url = new URL(script)
  for (const base of extra) url.searchParams.append('base', base)
  if (offline) url.searchParams.set('offline', '1')
  return url
}
