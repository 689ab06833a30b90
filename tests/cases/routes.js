export const routeCases = {
  'a data route comes before the tables, and the first match wins': async ({ start, send, get, same }) => {
    await start({
      routes: [
        {
          method: 'post',
          path: '/posts',
          status: 400,
          headers: { 'X-Why': 'long' },
          body: { error: 'Too long' },
        },
        { method: 'GET', path: '/posts/top', body: [1] },
        { method: 'GET', path: '/posts/top', body: [2] },
        { path: '/nothing', status: 204 },
      ],
    })
    const refused = await send('POST', '/posts', { title: 'x' })
    same(
      [refused.status, refused.headers.get('x-why'), await refused.json()],
      [400, 'long', { error: 'Too long' }],
    )
    same(await get('/posts/top/?a=1'), [1])
    same((await get('/posts')).length, 2)
    same((await send('DELETE', '/nothing')).status, 204)
  },

  'templates read the request, and call generators': async ({ start, send, same, matches }) => {
    const body = {
      isbn: '{{params.isbn}}',
      rest: '{{params.0}}',
      page: 'p{{query.page}}',
      count: '{{body.count}}',
      agent: '{{headers.X-Agent}}',
      line: '{{method}} {{path}}',
      absent: '{{query.absent}}',
      author: '{{fullName}}',
      reviews: ['{{repeat 3}}', { stars: '{{int 1 5}}' }],
      own: '{{shout}}',
    }
    await start({
      generators: { shout: () => 'HEY' },
      routes: [{ path: '/isbn/:isbn/*', headers: { Location: '/books/{{params.isbn}}' }, body }],
    })
    const response = await send(
      'PUT',
      '/isbn/a%22b/c/d?page=2',
      { count: 3 },
      { headers: { 'X-Agent': 'me' } },
    )
    const { author, reviews, ...copied } = await response.json()
    same(copied, {
      isbn: 'a"b',
      rest: 'c/d',
      page: 'p2',
      count: 3,
      agent: 'me',
      line: 'PUT /isbn/a%22b/c/d',
      absent: null,
      own: 'HEY',
    })
    same(response.headers.get('location'), '/books/a"b')
    matches(author, /^\S+ \S+/)
    same(
      reviews.map(({ stars }) => stars >= 1 && stars <= 5),
      [true, true, true],
    )
  },

  'a generator that throws in a template gives a 500': async ({ start, get, same, matches }) => {
    await start({
      generators: { broken: () => JSON.parse('{') },
      routes: [{ path: '/a', body: '{{broken}}' }],
    })
    const { status, message } = await get('/a')
    same(status, 500)
    matches(message, /"broken" failed/)
  },

  'when tests params, query, headers and body': async ({ start, status, same }) => {
    await start({
      routes: [
        { path: '/posts/:id', when: { params: { id: 2 } }, status: 410 },
        { path: '/posts', when: { query: { page: { gt: 9 } } }, status: 416 },
        { path: '/posts', when: { headers: { 'X-Role': 'guest' } }, status: 403 },
        {
          path: '/posts',
          when: { or: [{ body: { title: { contains: 'spam' } } }, { body: { views: { lt: 0 } } }] },
          status: 400,
        },
      ],
    })
    same([await status('GET', '/posts/2'), await status('GET', '/posts/1')], [410, 200])
    same([await status('GET', '/posts?page=10'), await status('GET', '/posts?page=2')], [416, 200])
    same(await status('GET', '/posts', undefined, { headers: { 'x-role': 'guest' } }), 403)
    const bodies = [{ title: 'Buy spam' }, { views: -1 }, { title: 'Fine' }]
    same(await Promise.all(bodies.map((body) => status('POST', '/posts', body))), [400, 400, 201])
  },

  'text and binary bodies': async ({ start, send, same }) => {
    const bytes = new Uint8Array([0, 255, 128, 10])
    await start({
      routes: [
        { path: '/text', body: 'Héllo {{query.name}}' },
        { path: '/page', headers: { 'Content-Type': 'text/html' }, body: '<b>{{query.name}}</b>' },
        { path: '/bytes', status: 201, headers: { 'Content-Type': 'image/gif' }, body: bytes },
        { path: '/blob', body: new Blob([bytes], { type: 'image/png' }) },
      ],
    })
    const text = await send('GET', '/text?name=<i>')
    same([text.headers.get('content-type'), await text.text()], ['text/plain; charset=utf-8', 'Héllo <i>'])
    same(await (await send('GET', '/page?name=<i>')).text(), '<b>&lt;i&gt;</b>')
    for (const [path, status, type] of [
      ['/bytes', 201, 'image/gif'],
      ['/bytes', 201, 'image/gif'],
      ['/blob', 200, 'image/png'],
    ]) {
      const response = await send('GET', path)
      same(
        [
          response.status,
          response.headers.get('content-type'),
          ...new Uint8Array(await response.arrayBuffer()),
        ],
        [status, type, ...bytes],
      )
    }
    for (const path of ['/text', '/bytes']) same(await (await send('HEAD', path)).text(), '')
  },

  'a handler gets the request, and returns a value, a Response or nothing': async ({
    start,
    send,
    json,
    same,
  }) => {
    await start({
      routes: [
        {
          path: '/echo/:id',
          handler: async ({ request, params, query, body }) => ({
            params,
            query,
            body,
            method: request.method,
            size: (await request.text()).length > 0,
          }),
        },
        { path: '/made', status: 201, headers: { 'X-A': 'b' }, handler: () => false },
        { path: '/teapot', handler: () => new Response('tea', { status: 418 }) },
        { path: '/quiet', handler() {} },
        { path: '/down', handler: () => Response.error() },
        { path: '/upload', handler: async ({ request }) => (await request.formData()).get('file') },
      ],
    })
    same(await json('POST', '/echo/é?a=1&a=2&b=', { n: 1 }), {
      params: { id: 'é' },
      query: { a: ['1', '2'], b: '' },
      body: { n: 1 },
      method: 'POST',
      size: true,
    })
    same((await json('POST', '/echo/1', new URLSearchParams({ name: 'Ada' }))).body, { name: 'Ada' })
    same((await json('POST', '/echo/1', 'just text')).body, 'just text')
    same((await json('GET', '/echo/1')).body, null)
    const made = await send('GET', '/made')
    same([made.status, made.headers.get('x-a'), await made.json()], [201, 'b', false])
    const teapot = await send('GET', '/teapot')
    same([teapot.status, await teapot.text(), (await send('GET', '/quiet')).status], [418, 'tea', 204])
    same(await send('GET', '/down').catch((error) => error.name), 'TypeError')
    const form = new FormData()
    form.set('file', new Blob([new Uint8Array([255, 0])]), 'a.bin')
    same([...new Uint8Array(await (await send('POST', '/upload', form)).arrayBuffer())], [255, 0])
  },

  'a handler that throws gives a 500 with its message': async ({ start, get, same, matches, lines }) => {
    await start({
      routes: [
        { path: '/error', handler: () => Promise.reject(new Error('No stock')) },
        { path: '/text', handler: () => Promise.reject('{"not JSON') },
        { path: '/big', handler: () => 1n },
      ],
    })
    const { status, message } = await get('/error')
    same([status, message], [500, 'No stock'])
    matches(lines.join(), /GET \/error threw: Error: No stock/)
    same((await get('/text')).message, '{"not JSON')
    same([(await get('/big')).status, (await get('/posts')).length], [500, 2])
  },

  'handlers call db, fetch and the handle, many at once': async ({ start, base, json, same }) => {
    const like = async ({ db, params }) => {
      const post = await (await fetch(`${base}/posts/${params.id}`)).json()
      await db.table('comments').create({ text: 'Liked', postId: post.id })
      return (await fetch(`${base}/count`)).json()
    }
    const api = await start({
      routes: [
        { path: '/posts/:id/like', handler: like },
        { path: '/count', handler: ({ db }) => db.table('comments').count() },
        { path: '/restart', handler: () => api.reset().then(() => api.table('comments').count()) },
      ],
    })
    same(
      Math.max(...(await Promise.all(Array.from({ length: 20 }, () => json('POST', '/posts/1/like'))))),
      22,
    )
    same(await json('POST', '/restart'), 2)
  },

  'next() goes on to later routes, then the tables, and faults strike once': async ({ start, get, same }) => {
    const wrap =
      (name) =>
      async ({ next }) => ({ [name]: await (await next()).json() })
    await start({
      rewrites: { '/v1/*': '/$1' },
      routes: [
        { path: '*', handler: wrap('outer') },
        { path: '/fixed', body: 1 },
        { path: '/profile', handler: wrap('inner') },
      ],
      faults: [{ path: '/fixed', times: 1 }],
    })
    same(await get('/v1/profile'), { outer: { inner: { name: 'Blog' } } })
    same([(await get('/fixed')).code, await get('/fixed')], ['fault', { outer: 1 }])
  },

  'passthrough() sends the request, with its body and headers': async ({ start, send, same }) => {
    await start({ routes: [{ path: '/echo', handler: ({ passthrough }) => passthrough() }] })
    const response = await send('POST', '/echo', 'payload', { headers: { 'X-Sent': 'yes' } })
    same([response.headers.get('x-seen'), await response.text()], ['POST yes', 'payload'])
  },

  'bad routes are all named, and change nothing': async ({ start, failure, get, same, matches }) => {
    const api = await start({ routes: [{ path: '/kept', body: 1 }] })
    const { problems } = await failure(
      api.use({ path: '/a', staus: 200 }, { method: 'GTE', path: '/b', body: '{{fulName}}' }, null),
    )
    for (const place of ['[0].staus', '[1].method', '[1].body', '[2]'])
      same([place, problems.some((one) => one.place === `options.routes${place}`)], [place, true])
    matches((await failure(api.use({ path: '/a', when: () => true }))).message, /"when" is a function/)
    matches((await failure(api.use({ path: '/a', when: { query: { a: /x/ } } }))).message, /"when" .*like/)
    matches((await failure(api.use({ path: /a/ }))).message, /\/a\/.*\/users\/:id/)
    matches((await failure(api.use({ path: '/a', body: () => 1 }))).message, /"body" .*handler/)
    same(await get('/kept'), 1)
  },

  'recipe: a bearer-token login': async ({ start, recipe, send, get, status, same }) => {
    const users = [{ id: 1, email: 'ada@example.com', password: 'secret' }]
    await start({ routes: await recipe('login.js') }, { users, sessions: [], orders: [{ id: 1 }] })
    const as = (token) => ({ headers: { Authorization: `Bearer ${token}` } })
    same(
      [
        await status('GET', '/orders'),
        await status('GET', '/me', undefined, as('guess')),
        await status('GET', '/me', undefined, as('')),
      ],
      [401, 401, 401],
    )
    for (const body of [{ email: users[0].email, password: 'wrong' }, { password: 'secret' }, {}, undefined])
      same(await status('POST', '/login', body), 401)
    const { token } = await (await send('POST', '/login', users[0])).json()
    same(await get('/me', as(token)), { id: 1, email: 'ada@example.com' })
    same(await get('/orders', as(token)), [{ id: 1 }])
    same(await status('POST', '/logout', undefined, as(token)), 204)
    same(await status('GET', '/orders', undefined, as(token)), 401)
  },

  'recipe: a computed field, and an action': async ({ start, recipe, json, status, same }) => {
    await start({ routes: await recipe('computed.js') })
    same(await json('POST', '/posts', { title: 'Hello World' }), {
      id: 3,
      title: 'Hello World',
      slug: 'hello-world',
    })
    same((await json('POST', '/posts/1/view')).views, 11)
    same(await status('POST', '/posts/9/view'), 404)
  },

  'recipe: amending a real response': async ({ start, recipe, get, same }) => {
    const [route] = await recipe('amend.js')
    await start({ routes: [{ ...route, path: '/real' }] })
    same(await get('/real'), { first: 'Ada', last: 'Byron', fullName: 'Ada Byron' })
  },

  'recipe: middleware': async ({ start, recipe, send, same }) => {
    await start({ routes: await recipe('middleware.js') })
    const response = await send('GET', '/posts')
    same([response.headers.get('x-api-version'), response.headers.get('x-total-count')], ['2', '2'])
  },
}
