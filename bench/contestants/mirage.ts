import { createServer, Response } from 'miragejs'
import { fakeUsers, type Note, type User } from '../rows.ts'
import { readQuery } from './contestant.ts'

globalThis.contestant = {
  async start(rows) {
    const server = createServer({
      routes() {
        this.namespace = 'api'
        this.timing = 0
        // Mirage's db layer, which is faster than its models.
        this.get('/users/:id', ({ db }, { params }) => db.users?.find(params.id ?? ''))
        this.post('/users', ({ db }, { requestBody }) => db.users?.insert(JSON.parse(requestBody)))
        this.get('/users', ({ db }, { queryParams }) => {
          const { status, minScore, matches, sorted, embed, start } = readQuery(
            new URLSearchParams(queryParams as Record<string, string>),
          )
          const passes = (user: User) =>
            matches
              ? Object.values(user).some(matches)
              : !status || (user.status === status && user.score >= minScore)
          const found: User[] = db.users?.where(passes)
          if (sorted) found.sort((a, b) => b.score - a.score)
          const page = found.slice(start, start + 25)
          const ids = new Set(page.map((user) => Number(user.id)))
          const related: Note[] | undefined = embed
            ? db.notes?.where((note: Note) => ids.has(note.userId))
            : undefined
          const body = related
            ? page.map((user) => ({
                ...user,
                notes: related.filter((note) => note.userId === Number(user.id)),
              }))
            : page
          return new Response(200, { 'X-Total-Count': String(found.length) }, body)
        })
      },
    })
    server.logging = false
    server.db.loadData(typeof rows === 'number' ? { users: fakeUsers(rows), notes: [] } : rows)
  },
}
