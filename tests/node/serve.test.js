import assert from 'node:assert/strict'
import { renameSync } from 'node:fs'
import { get } from 'node:http'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../scripts/shell.ts'
import { run, scratch, startServer, write } from '../support/project.js'
import { blog, company } from '../support/schemas.js'

const SERVE = [join(root, 'dist/cli.js'), 'serve', 'db.json']

async function serve(t, source, ...flags) {
  const folder = scratch({ 'db.json': source })
  const server = await startServer(t, folder, [...SERVE, '--port', '0', ...flags])
  const send = (path, init) => fetch(new URL(path, server.url), init)
  return { folder, server, send, read: async (path) => (await send(path)).json() }
}

test('serves the API with and without /api, and logs each request', async (t) => {
  const { server, send, read } = await serve(t, blog)
  const created = await send('/api/posts', { method: 'POST', body: '{"title":"é"}' })
  assert.equal(created.status, 201)
  assert.deepEqual(await read(created.headers.get('location')), { id: 3, title: 'é' })
  const page = await send('/posts?_page=1&_limit=2', { method: 'HEAD' })
  assert.equal(page.headers.get('x-total-count'), '3')
  assert.ok(page.headers.get('link').includes(`${new URL(server.url).origin}/posts?`))
  assert.equal((await read('/api/post')).status, 404)
  assert.equal((await send('/posts', { method: 'POST', body: '{' })).status, 400)
  await server.prints(/POST \/api\/posts 201/)
})

test('--seed and --rows decide the rows, and --quiet prints none', async (t) => {
  const source = { tables: [{ ...company.tables[0], rows: undefined }] }
  const [one, other] = await Promise.all(
    ['1', '2'].map((seed) => serve(t, source, '--seed', seed, '--rows', '4', '--quiet')),
  )
  const { data } = await one.read('/teams')
  assert.equal(data.length, 4)
  assert.notDeepEqual((await other.read('/teams')).data, data)
  assert.doesNotMatch(one.server.output, /GET/)
})

test('local origins may call it, and others only when named', async (t) => {
  const { server, send, read } = await serve(t, blog, '--cors', 'https://app.test/, https://b.test')
  for (const origin of [
    'http://localhost:5173',
    'http://127.0.0.1:8080',
    'http://[::1]',
    'https://app.test',
  ]) {
    const asking = {
      origin,
      'Access-Control-Request-Method': 'PATCH',
      'Access-Control-Request-Headers': 'x-a',
    }
    const { status, headers } = await send('/posts', { method: 'OPTIONS', headers: asking })
    assert.deepEqual(
      [status, headers.get('access-control-allow-origin'), headers.get('access-control-allow-headers')],
      [204, origin, 'x-a'],
    )
    const answered = await send('/posts', { headers: { origin } })
    assert.match(answered.headers.get('access-control-expose-headers'), /X-Total-Count/)
  }
  for (const origin of ['https://other.test', 'http://localhost.other.test', 'null']) {
    const refused = await send('/posts', { method: 'POST', body: '{}', headers: { origin } })
    assert.deepEqual([refused.status, refused.headers.get('access-control-allow-origin')], [403, null])
    assert.match((await refused.json()).message, /--cors/)
  }
  assert.equal((await read('/posts')).length, 2)
  const renamed = await new Promise((resolve) =>
    get(`${server.url}/posts`, { headers: { host: 'other.test' } }, resolve),
  )
  assert.equal(renamed.resume().statusCode, 403)
})

test('--cors "*" allows every origin', async (t) => {
  const { send } = await serve(t, blog, '--cors', '*')
  const { headers } = await send('/posts', { headers: { origin: 'https://other.test' } })
  assert.equal(headers.get('access-control-allow-origin'), 'https://other.test')
})

test('a saved file is served, and a broken one is not', async (t) => {
  const { folder, server, read } = await serve(t, blog)
  write(folder, { 'db.json': '{ "posts": [' })
  await server.prints(/line 1.*Still serving/s)
  assert.equal((await read('/posts')).length, 2)
  // As an editor saves: a new file takes the old one's place.
  write(folder, { saved: { posts: [{ id: 9 }] } })
  renameSync(join(folder, 'saved'), join(folder, 'db.json'))
  await server.prints(/Reloaded/)
  assert.deepEqual(await read('/posts'), [{ id: 9 }])
})

test('a port in use, a bad port and a missing file end it with a message', async (t) => {
  const { folder, server } = await serve(t, blog)
  const start = (cwd, port) => run(cwd, [process.execPath, ...SERVE, '--port', port])
  await assert.rejects(start(folder, new URL(server.url).port), /Cannot listen.*--port/)
  await assert.rejects(start(folder, '70000'), /from 0 to 65535/)
  await assert.rejects(start(scratch(), '0'), /db\.json does not exist/)
})
