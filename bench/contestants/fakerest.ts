import { getMswHandler } from 'fakerest'
import { http } from 'msw'
import { setupWorker } from 'msw/browser'
import { fakeUsers } from '../rows.ts'

globalThis.contestant = {
  async start(rows) {
    // FakeRest finds children by `user_id`.
    const notes =
      typeof rows === 'number' ? [] : rows.notes.map(({ userId, ...note }) => ({ ...note, user_id: userId }))
    const users = typeof rows === 'number' ? fakeUsers(rows) : rows.users
    const handler = getMswHandler({ baseUrl: `${location.origin}/api`, data: { users, notes } })
    await setupWorker(http.all(/\/api\//, handler)).start({ quiet: true, onUnhandledRequest: 'bypass' })
  },
  query({ status, minScore, q, sorted, embed, page }) {
    const parts = {
      filter: { status, score_gte: minScore, q },
      range: [(page - 1) * 25, page * 25 - 1],
      ...(sorted && { sort: ['score', 'desc'] }),
      ...(embed && { embed: ['notes'] }),
    }
    return String(
      new URLSearchParams(Object.entries(parts).map(([name, value]) => [name, JSON.stringify(value)])),
    )
  },
}
