import { Collection } from '@msw/data'
import { http, HttpResponse } from 'msw'
import { setupWorker } from 'msw/browser'
import { z } from 'zod'
import { fakeUser, type User } from '../rows.ts'
import { readQuery } from './contestant.ts'

const users = new Collection({
  schema: z.object({
    id: z.number(),
    name: z.string(),
    email: z.string(),
    status: z.string(),
    score: z.number(),
    bio: z.string(),
  }),
})
const notes = new Collection({ schema: z.object({ id: z.number(), userId: z.number(), text: z.string() }) })

const worker = setupWorker(
  http.get('/api/users/:id', ({ params }) =>
    HttpResponse.json(users.findFirst((q) => q.where({ id: Number(params.id) }))),
  ),
  http.get('/api/users', ({ request }) => {
    const { status, minScore, matches, sorted, embed, start } = readQuery(new URL(request.url).searchParams)
    // One query gives both the page and the count.
    const found = users.findMany(
      (q) =>
        q.where((user) =>
          matches
            ? Object.values(user).some(matches)
            : !status || (user.status === status && user.score >= minScore),
        ),
      sorted ? { orderBy: { score: 'desc' } } : undefined,
    )
    const page = found.slice(start, start + 25)
    const ids = new Set(page.map((user) => user.id))
    const related = embed ? notes.findMany((q) => q.where({ userId: (id) => ids.has(id) })) : undefined
    const rows = related
      ? page.map((user) => ({ ...user, notes: related.filter((note) => note.userId === user.id) }))
      : page
    return HttpResponse.json(rows, { headers: { 'X-Total-Count': String(found.length) } })
  }),
  http.post('/api/users', async ({ request }) => {
    const fields = (await request.json()) as User
    return HttpResponse.json(await users.create({ ...fields, id: ++lastId }), { status: 201 })
  }),
)
let lastId = 0

globalThis.contestant = {
  async start(rows) {
    const started = worker.start({ quiet: true, onUnhandledRequest: 'bypass' })
    if (typeof rows === 'number') {
      await users.createMany(rows, fakeUser)
    } else {
      for (const user of rows.users) await users.create(user)
      for (const note of rows.notes) await notes.create(note)
    }
    lastId = users.count()
    await started
  },
}
