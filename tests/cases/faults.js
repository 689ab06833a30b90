export const faultCases = {
  'delay: a number, a range, a route and ?_delay': async ({ start, get, elapsed, same, lines }) => {
    const api = await start({ delay: 60, routes: [{ path: '/slow', delay: 120, body: 1 }] })
    same((await elapsed(() => get('/posts'))) >= 60, true)
    same((await elapsed(() => get('/slow'))) >= 120, true)
    await api.configure({ delay: [80, 100] })
    same((await elapsed(() => get('/posts'))) >= 80, true)
    await api.configure({ delay: 240_000 })
    same((await elapsed(() => get('/posts?_delay=40'))) >= 40, true)
    same([await api.table('posts').count(), lines], [2, []])
  },

  'an aborted request stops waiting': async ({ start, status, get, same }) => {
    await start({
      faults: [{ path: '/comments', status: 'timeout' }],
      routes: [{ path: '/never', handler: () => new Promise(() => {}) }],
    })
    for (const path of ['/posts?_delay=240000', '/comments', '/never']) {
      const controller = new AbortController()
      setTimeout(() => controller.abort(), 50)
      same(await status('GET', path, undefined, { signal: controller.signal }), 'AbortError')
    }
    same(await status('POST', '/posts', {}, { signal: AbortSignal.abort() }), 'AbortError')
    same((await get('/posts')).length, 2)
  },

  'a fault has its status, ends after `times`, and never writes': async ({ start, status, json, same }) => {
    const faults = [
      { method: 'POST', path: '/posts', status: 503, times: 2 },
      { method: 'DELETE', status: 'network' },
    ]
    const api = await start({ faults })
    const { success, code, status: stated } = await json('POST', '/posts', {})
    same([success, code, stated], [false, 'fault', 503])
    await api.use({ path: '/other', body: 1 })
    same(
      [await status('GET', '/posts'), await status('POST', '/posts', {}), await status('DELETE', '/posts/1')],
      [200, 503, 'TypeError'],
    )
    same([await api.table('posts').count(), await status('POST', '/posts', {})], [2, 201])
    await api.configure({ faults })
    same(await status('POST', '/posts', {}), 503)
  },

  'a rate fails the same requests for the same seed': async ({ start, status, same }) => {
    const run = async (seed) => {
      await start({ seed, faults: [{ rate: 0.3 }] })
      const failed = []
      for (let index = 0; index < 40; index++) if ((await status('GET', '/posts')) === 500) failed.push(index)
      return failed
    }
    const first = await run(1)
    same(first.length > 3 && first.length < 24, true)
    same(await run(1), first)
    same(String(await run(2)) === String(first), false)
  },

  "rewrites, as in json-server's routes.json": async ({ start, get, json, same }) => {
    const rewrites = {
      '/v1/*': '/$1',
      '/:resource/:id/show': '/:resource/:id',
      '/titled/:title': '/posts?title=:title',
      '/articles\\?id=:id': '/posts/:id',
    }
    await start({ rewrites })
    same((await get('/v1/posts?_sort=-views'))[0].id, 2)
    for (const path of ['/posts/2/show', '/v1/posts/2/show', '/articles?id=2']) same((await get(path)).id, 2)
    same(await get('/titled/Second?_fields=id'), [{ id: 2 }])
    same((await json('POST', '/v1/posts', {})).id, 3)
  },

  'readOnly refuses writes, but not routes or the handle': async ({ start, status, same }) => {
    const api = await start({ readOnly: true, routes: [{ method: 'POST', path: '/login', body: {} }] })
    const writes = [
      ['POST', '/posts'],
      ['PUT', '/posts/1'],
      ['PATCH', '/profile'],
      ['DELETE', '/posts/1'],
    ]
    same(await Promise.all(writes.map((write) => status(...write, {}))), [403, 403, 403, 403])
    same([await status('GET', '/posts'), await status('POST', '/login')], [200, 200])
    same((await api.table('posts').create({})).id, 3)
  },

  'unhandled: passthrough mocks only a part of a backend': async ({ start, send, status, get, same }) => {
    const api = await start()
    same(await status('GET', '/real'), 404)
    await api.configure({ unhandled: 'passthrough' })
    same(
      [(await get('/real')).first, (await get('/posts/1')).title, (await get('/posts/9')).code],
      ['Ada', 'First', 'not_found'],
    )
    same(await (await send('POST', '/echo', 'payload')).text(), 'payload')
  },
}
