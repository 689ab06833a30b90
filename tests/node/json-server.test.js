// The same requests go to json-server and to tablemock. A difference must be a row of the docs page.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { describe, test } from 'node:test'
import { isDeepStrictEqual } from 'node:util'
import jsonServer from 'json-server'
import { createApp } from 'json-server-1/lib/app.js'
import { initialize } from '../../dist/node.js'

const page = readFileSync(new URL('../../docs/json-server.md', import.meta.url), 'utf8')
const documented = [...page.matchAll(/^\| \*\*(.+?)\*\*/gm)].map((match) => match[1])

/** json-server 1.x turns every id into text as it loads a file, so it is given text. */
const file = (id) => ({
  posts: [
    {
      id: id(1),
      title: 'ben',
      views: 10,
      tags: [1, 3],
      author: { name: 'Zoë' },
      day: '2024-03-05T10:00:00Z',
      zip: '01234',
      draft: true,
      price: '9',
    },
    {
      id: id(2),
      title: 'AJ',
      views: 200,
      tags: [18],
      author: { name: 'Max' },
      day: '2024-03-06T10:00:00Z',
      zip: '1234',
      draft: false,
      price: '12',
    },
    {
      id: id(3),
      title: 'Adam c++(',
      views: 30,
      tags: [],
      author: { name: 'Max' },
      day: '2024-03-04T10:00:00Z',
      zip: 'x',
      price: '5',
    },
  ],
  comments: [
    { id: id(1), text: 'Sushi', postId: id(1) },
    { id: id(2), text: 'More sushi', postId: id(1) },
    { id: id(3), text: 'Élan', postId: id(2) },
  ],
  notes: [{ id: id(1), postId: id(99) }],
  profile: { name: 'Blog' },
})

const SHARED = [
  'GET /posts',
  'GET /posts/1',
  'GET /profile',
  'GET /posts?title=AJ',
  'GET /posts?views=10',
  'GET /posts?draft=false',
  'GET /posts?author.name=Max',
  'GET /posts?views_gte=30',
  'GET /posts?views_lte=30&views_gte=11',
  'GET /posts?views_ne=10',
  'GET /posts?_sort=views',
  'GET /posts?_embed=comments',
  'GET /posts/2?_embed=comments',
  'PUT /posts/1 {"title":"New"}',
  'PATCH /posts/1 {"author":{"age":3}}',
  'PUT /profile {"a":1}',
  'PATCH /profile {"a":1}',
  ['GET /posts/9', 'Error bodies'],
  ['GET /nothing', 'Error bodies'],
  ['PUT /posts/9 {}', 'Error bodies'],
  ['GET /posts?tags=1', 'Arrays'],
  ['GET /posts?day_lte=2024-03-05', 'Dates'],
  ['POST /comments [{"text":"a"},{"text":"b"}]', 'Posting an array'],
  ['POST /posts {"id":"1"}', 'A taken id'],
  ['PUT /posts/2 {"comments":[{"id":3}]}', 'Embedded rows'],
  ['PATCH /posts/1 {"author.name":"Eve"}', 'Dotted names'],
  ['DELETE /posts', 'More routes'],
  ['DELETE /comments?text=Sushi', 'More routes'],
  ['GET /posts?_fields=title', 'More parameters'],
]

const VERSIONS = {
  0.17: {
    data: file(Number),
    listen: (data) =>
      jsonServer
        .create()
        .use(jsonServer.router(data))
        .use((_error, _request, response, _next) => response.sendStatus(500))
        .listen(0, '127.0.0.1'),
    requests: [
      ...SHARED,
      'GET /db',
      'GET /posts?id=1&id=2',
      'GET /posts?zip=01234',
      'GET /posts?zip=1234',
      'GET /posts?unknown=1',
      'GET /comments?q=SUSHI',
      'GET /comments?q=élan',
      'GET /posts?title_like=^a',
      'GET /posts?id_ne=1&id_ne=2',
      'GET /posts?_sort=views&_order=DESC',
      'GET /posts?_sort=author.name,views&_order=asc,desc',
      'GET /posts?_start=1&_end=2',
      'GET /posts?_start=1&_limit=1',
      'GET /posts?_limit=2',
      'GET /posts?_limit=0',
      'GET /posts?_page=2&_limit=1',
      'GET /posts?_page=1&_limit=2&views_gte=0',
      'GET /comments?_expand=post',
      'GET /comments/3?_expand=post',
      'GET /posts/1/comments',
      'POST /posts {"title":"New"}',
      'POST /posts {"id":50}',
      'POST /profile {"a":1}',
      'PUT /posts/1 {"id":7}',
      ['GET /posts?_sort=title', 'Sorting text'],
      ['GET /posts?_sort=-views', 'More parameters'],
      ['GET /posts?price_gte=9', 'Numbers in text'],
      ['GET /posts?_sort=draft&_order=desc', 'Missing values'],
      ['GET /posts?draft_ne=true', 'Missing values'],
      ['GET /posts?title_like=c%2B%2B(', 'A broken pattern'],
      ['GET /notes?_expand=post', 'A missing parent'],
      ['GET /posts/9/comments', 'A missing parent'],
      ['POST /posts/1/comments {"text":"New"}', 'Nested POST'],
      ['DELETE /comments/3', 'Deleting'],
      ['DELETE /posts/1', 'Deleting'],
      ['GET /posts?_limit=-1', 'Paging'],
      ['GET /posts?_limit=x', 'Paging'],
      ['GET /posts?_start=1', 'Paging'],
      ['GET /posts?_page=1', 'Headers'],
      ['GET /posts?callback=f', 'JSONP'],
    ],
  },
  '1.0': {
    data: file(String),
    listen: (data) => createApp({ data, write: async () => {} }).listen(0, undefined, '127.0.0.1'),
    requests: [
      ...SHARED,
      'GET /posts?views:gt=10',
      'GET /posts?views:lt=30',
      'GET /posts?views:eq=30',
      'GET /posts?views:in=10,30',
      'GET /posts?title:contains=a',
      'GET /posts?title:startsWith=a',
      'GET /posts?title:endsWith=j',
      'GET /posts?_sort=-views',
      'GET /posts?_sort=author.name,-views',
      'GET /posts?_sort=title',
      'GET /posts?_page=1&_per_page=2',
      'GET /posts?_page=9&_per_page=2',
      'GET /comments?_embed=post',
      'GET /posts?_where={"or":[{"views":{"gt":100}},{"author":{"name":{"eq":"Zoë"}}}]}',
      'DELETE /comments/3',
      'DELETE /posts/1?_dependent=comments',
      ['GET /posts?zip=1234', 'Numbers in text'],
      ['GET /posts?id=1&id=2', 'More parameters'],
      ['GET /posts?unknown=1', 'Unknown parameters'],
      ['GET /posts?_page=1', 'Paging'],
      ['GET /posts?_where={"views":{"gt":10}}&title=AJ', '`_where`'],
      ['GET /posts?_where={', '`_where`'],
      ['DELETE /posts/1', 'Deleting'],
      ['GET /notes?_embed=post', 'A missing parent'],
      ['POST /posts {"id":"mine"}', 'Ids'],
      ['GET /posts/1/comments', 'More routes'],
    ],
  },
}

/** What an app can tell from one request: the answer, and the data after it. */
async function observe(send, line, readAll) {
  const [, method, path, body] = /^(\w+) (\S+) ?(.*)$/.exec(line)
  const response = await send(path, {
    method,
    body: body || undefined,
    headers: body ? { 'Content-Type': 'application/json' } : {},
  })
  const text = await response.text()
  const paged = /_page=.*_limit|_page=1$|_limit|_end/.test(path) && response.headers.has('x-total-count')
  const links = response.headers.get('link')?.replaceAll(/http:\/\/[^/]+(\/api)?/g, '') ?? null
  return {
    status: response.status,
    body: /^[[{]/.test(text) ? JSON.parse(text) : text,
    paging: paged ? [response.headers.get('x-total-count'), links] : null,
    data: await readAll(),
  }
}

for (const [version, { data, listen, requests }] of Object.entries(VERSIONS)) {
  describe(`beside json-server ${version}`, () => {
    for (const [line, difference] of requests.map((request) => [request].flat())) {
      test(difference ? `${line} differs: ${difference}` : line, async (t) => {
        for (const level of ['warn', 'error']) t.mock.method(console, level, () => {})
        const theirs = structuredClone(data)
        const server = listen(theirs)
        t.after(() => server.close().closeAllConnections())
        await once(server, 'listening')
        const expected = await observe(
          (path, init) => fetch(`http://127.0.0.1:${server.address().port}${path}`, init),
          line,
          () => theirs,
        )
        const api = await initialize(data, { log: false })
        t.after(() => api.stop())

        const actual = await observe(
          (path, init) => api.fetch(`/api${path}`, init),
          line,
          () => api.export(),
        )
        if (!difference) return assert.deepEqual(actual, expected)
        assert.ok(!isDeepStrictEqual(actual, expected), 'the answers are the same')
        assert.ok(documented.includes(difference), `docs/json-server.md has no row "${difference}"`)
      })
    }
  })
}

test('the docs list no difference that no request shows', () => {
  const shown = Object.values(VERSIONS).flatMap(({ requests }) =>
    requests.filter(Array.isArray).map((request) => request[1]),
  )
  assert.deepEqual(
    documented.filter((name) => !shown.includes(name)),
    [],
  )
})
