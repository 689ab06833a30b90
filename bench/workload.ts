// The requests, each with the answer that it must get.
import type { ListQuery } from './contestants/contestant.ts'
import { fakeUsers, STATUSES, type Data, type User } from './rows.ts'

export interface Step {
  id?: number
  list?: ListQuery
  post?: Omit<User, 'id'>
  /** Each row's id and number of notes, then the total; for a POST, the name. */
  expected: string
}

export const READS = ['by id', 'filtered, sorted page', 'search', 'page with _embed'] as const

export function dataOf(count: number): Data {
  const users = fakeUsers(count)
  const notes = users
    .slice(0, count / 2)
    .map(({ id, name }) => ({ id, userId: ((id * 7) % (count / 4)) + 1, text: `Call ${name}` }))
  return { users, notes }
}

/** No two turns ask the same, so no cache of responses could help. */
export function stepOf({ users, notes }: Data, kind: (typeof READS)[number] | 'POST', turn: number): Step {
  const user = users[(turn * 7919) % users.length] as User
  const listed = (list: ListQuery, found: User[]): Step => {
    const page = found.slice((list.page - 1) * 25, list.page * 25)
    const count = ({ id }: User) => (list.embed ? notes.filter((note) => note.userId === id).length : '')
    return { list, expected: `${page.map((row) => `${row.id}:${count(row)}`)} of ${found.length}` }
  }
  const [status, minScore] = [STATUSES[turn % 4], 100 + ((turn * 37) % 400)]
  const filtered = () => users.filter((row) => row.status === status && row.score >= minScore)
  switch (kind) {
    case 'by id':
      return { id: user.id, expected: user.name }
    case 'filtered, sorted page':
      return listed(
        { status, minScore, sorted: true, page: 1 },
        filtered().toSorted((a, b) => b.score - a.score),
      )
    case 'page with _embed':
      return listed({ status, minScore, embed: true, page: 1 }, filtered())
    case 'search': {
      const q =
        user.name
          .toLowerCase()
          .match(/[a-z]{4,}/g)
          ?.at(-1) ?? 'smith'
      return listed(
        { q, page: 1 },
        users.filter((row) => Object.values(row).some((value) => String(value).toLowerCase().includes(q))),
      )
    }
    case 'POST': {
      const { id: _, ...fields } = user
      return { post: { ...fields, name: `New ${turn}` }, expected: `New ${turn}` }
    }
  }
}

/** Runs in the page. Gives each step's milliseconds and answer; `together` gives the time of all at once. */
export async function runSteps(
  steps: Step[],
  together: boolean,
): Promise<{ times: number[]; answers: string[] }> {
  const times: number[] = []
  const answers: string[] = []
  const pending: Promise<unknown>[] = []
  const begun = performance.now()
  for (const [index, { id, list, post }] of steps.entries()) {
    const standard = list && {
      status: list.status,
      score_gte: list.minScore,
      q: list.q,
      _sort: list.sorted && 'score',
      _order: list.sorted && 'desc',
      _embed: list.embed && 'notes',
      _page: list.page,
      _limit: 25,
    }
    const query =
      list &&
      (contestant.query?.(list) ??
        new URLSearchParams(Object.entries(standard ?? {}).filter(([, value]) => value) as string[][]))
    const url = `${contestant.base ?? '/api'}/users${id ? `/${id}` : query ? `?${query}` : ''}`
    const init = post && {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(post),
    }
    const started = performance.now()
    const done = fetch(url, init).then(async (response) => {
      const body = (await response.json()) as User | (User & { notes?: unknown[] })[]
      times.push(performance.now() - started)
      const total =
        response.headers.get('X-Total-Count') ?? response.headers.get('Content-Range')?.split('/')[1]
      answers[index] = Array.isArray(body)
        ? `${body.map((row) => `${row.id}:${row.notes?.length ?? ''}`)} of ${total}`
        : body.name
    })
    if (together) pending.push(done)
    else await done
  }
  await Promise.all(pending)
  return { times: together ? [performance.now() - begun] : times, answers }
}
