export const handleCases = {
  'use, configure, pause and resume need no await': async ({ start, get, same }) => {
    const api = await start({ routes: [{ path: '/which', body: ['old'] }] })
    api.use({ path: '/which', body: ['new'] })
    same(await get('/which'), ['new'])
    api.configure({ responses: 'envelope' })
    same([(await get('/posts/1')).data.title, await get('/which')], ['First', ['new']])
    api.pause()
    same([(await get('/posts/1')).title, await api.table('posts').count()], ['From the network', 2])
    api.resume()
    api.configure({ routes: [], responses: undefined })
    same([(await get('/posts/1')).title, (await get('/which')).status], ['First', 404])
  },

  'configure refuses what is wrong or fixed, and keeps the rest': async ({
    start,
    failure,
    status,
    same,
    matches,
  }) => {
    const api = await start({ readOnly: true })
    matches((await failure(api.configure({ readOnly: false, delay: [9, 1] }))).message, /options\.delay/)
    matches((await failure(api.configure({ seed: 2 }))).message, /options\.seed.*initialize again/)
    matches((await failure(api.configure({ dealy: 2 }))).message, /"delay"/)
    matches((await failure(api.configure(null))).message, /options: .*object/)
    same(await status('POST', '/posts', {}), 403)
  },

  'request events tell of each request once': async ({ start, status, until, base, same }) => {
    const api = await start({
      unhandled: 'passthrough',
      faults: [{ path: '/down', status: 'network' }],
      routes: [{ path: '/profile', handler: ({ next }) => next() }],
    })
    const [events, later] = [[], []]
    const off = api.on('request', (event) => events.push(event))
    for (const [index, request] of [
      ['POST', '/posts?a=1', { title: 'é' }],
      ['GET', '/profile'],
      ['GET', '/down'],
      ['GET', '/real'],
    ].entries()) {
      await api.table('posts').list()
      await status(...request)
      await until(() => events.length > index)
    }
    same(
      events.map((event) => [event.method, event.path, event.status, event.source]),
      [
        ['POST', '/posts?a=1', 201, 'table'],
        ['GET', '/profile', 200, 'route'],
        ['GET', '/down', 0, 'fault'],
        ['GET', '/real', 200, 'network'],
      ],
    )
    const [{ url, requestBody, responseBody, duration }] = events
    same(
      [url, requestBody, JSON.parse(responseBody), duration >= 0],
      [`${base}/posts?a=1`, '{"title":"é"}', { id: 3, title: 'é' }, true],
    )
    same(JSON.parse(events[1].responseBody), { name: 'Blog' })
    off()
    api.on('request', (event) => later.push(event))
    await status('GET', '/posts')
    await until(() => later.length)
    same(events.length, 4)
  },

  'change events follow writes, cascades and resets': async ({ start, company, status, until, same }) => {
    const api = await start({}, company)
    const events = []
    api.on('change', () => JSON.parse('a listener that throws'))
    api.on('change', (event) => events.push(`${event.action} ${event.table} ${event.keys}`))
    await status('POST', '/teams', { name: 'New' })
    await status('POST', '/teams', { name: null })
    await api.table('employees').update(1, { team_id: 4 })
    await status('DELETE', '/teams/4')
    await api.reset()
    await until(() => events.includes('reset teams '))
    // The first seed may be announced after the listener was added.
    const writes = events.filter((event) => !event.startsWith('reset'))
    same(writes.toSorted(), ['create teams 4', 'delete employees 1', 'delete teams 4', 'update employees 1'])
  },

  'the log has a line for each request, until it is turned off': async ({
    start,
    status,
    until,
    lines,
    same,
    matches,
  }) => {
    const api = await start({ log: true, routes: [{ path: '/fixed', status: 202 }] })
    await status('GET', '/posts?id=1')
    await status('PUT', '/fixed')
    await until(() => lines.length === 2)
    matches(lines[0], /^\[tablemock] GET \/api\/posts\?id=1 200 \([\d.]+ ms\)$/)
    matches(lines[1], /^\[tablemock] PUT \/api\/fixed 202 \([\d.]+ ms, route\)$/)
    api.configure({ log: false })
    await status('GET', '/posts?colour=red')
    await until(() => api.warnings.length)
    same(lines.slice(2), [`[tablemock] ${api.warnings[0]}`])
  },

  'table() reads and writes plain rows': async ({ start, company, failure, same, matches }) => {
    const api = await start({ faults: [{}] }, company)
    const employees = api.table('employees')
    const ada = await employees.create({ name: 'Ada', email: 'a&b@example.com' })
    same(ada, { id: 6, name: 'Ada', email: 'a&b@example.com', team_id: null })
    same(
      [
        await employees.get(6),
        await employees.get(99),
        await employees.get(undefined),
        await employees.get(''),
      ],
      [ada, null, null, null],
    )
    same(await employees.list({ email: ada.email, name: undefined }), [ada])
    same(await employees.list({ id: [] }), [])
    same(await employees.list({ id_in: [] }), [])
    same((await employees.list({ id_nin: [] })).length, 6)
    same(await employees.list({ id_in: [1, 2], _fields: 'id' }), [{ id: 1 }, { id: 2 }])
    same(await employees.list({ team_id: null, id_gt: 5 }), [ada])
    same(await employees.list({ _where: { or: [{ id: 1 }, { id: 3 }] }, _fields: 'id' }), [
      { id: 1 },
      { id: 3 },
    ])
    same(await employees.list('_page=2&_per_page=5'), [ada])
    same(
      [
        await employees.count(),
        await employees.count({ id: [1, 2] }),
        await employees.count({ _page: 2, _limit: 1 }),
        await employees.count({ _page: 1, _per_page: 2 }),
      ],
      [6, 2, 6, 6],
    )
    await employees.update(6, { team_id: 2 })
    same((await employees.get(6, { _expand: 'team' })).team.id, 2)
    const refused = await failure(employees.create([{ name: 'Fine' }, { name: 'Twin', email: ada.email }]))
    same(
      [refused.name, refused.status, refused.errors.length, await employees.count()],
      ['TableMockError', 409, 1, 6],
    )
    same([(await employees.delete(6)).name, (await failure(employees.delete(6))).status], ['Ada', 404])
    for (const key of [undefined, null, '', []]) same((await failure(employees.delete(key))).status, 404)
    matches((await failure(api.table('employes').get(1))).message, /employees/)
  },

  'table() takes keys with any characters, and explains a single resource': async ({
    start,
    failure,
    same,
    matches,
  }) => {
    const files = ['a/b', 'c,d', '..', '5%', '?#'].map((id) => ({ id }))
    const api = await start({}, { files, profile: { name: 'Blog', data: [1] } })
    same(await Promise.all(files.map(({ id }) => api.table('files').get(id))), files)
    matches((await failure(api.table('profile').list())).message, /single resource/)
  },

  'export, import and reset': async ({ start, company, failure, get, same }) => {
    const api = await start({ responses: 'plain' }, company)
    const seeded = await api.export()
    const small = { teams: [{ id: 7, name: 'Only' }], employees: [] }
    api.import(small)
    same(await get('/db'), small)
    const refused = await failure(api.import({ teams: [], employees: [{ id: 1, name: 'Lost', team_id: 9 }] }))
    same([refused.problems.length, await api.export()], [1, small])
    await api.import(JSON.stringify(seeded))
    same(await api.export(), seeded)
    await api.reset({ seed: 'other' })
    same(JSON.stringify(await api.export()) === JSON.stringify(seeded), false)
    api.reset()
    same(await get('/db'), seeded)
  },

  'api.fetch takes a path with or without the base, or a Request': async ({
    start,
    base,
    failure,
    same,
    matches,
  }) => {
    const api = await start()
    for (const input of [
      '/posts/1',
      'posts/1',
      `${base}/posts/1`,
      '/api/posts/1',
      new URL(`${base}/posts/1`),
    ])
      same([String(input), (await (await api.fetch(input)).json()).title], [String(input), 'First'])
    same((await api.fetch(new Request(`${base}/posts`, { method: 'POST', body: '{}' }))).status, 201)
    matches((await failure(api.fetch(new URL('/other', base)))).message, /is not under/)
  },

  "the user's generators and words": async ({ start, failure, get, same, matches }) => {
    const columns = [
      { entity_name: 'id', type: 'integer', constraints: { PRIMARY_KEY: true, AUTO_INCREMENT: true } },
      { entity_name: 'hobbit', type: 'string', generate: 'firstName' },
      { entity_name: 'label', type: 'string', generate: 'label' },
      { entity_name: 'luck', type: 'float', generate: 'luck' },
    ]
    const source = { database: 'own', tables: [{ table_name: 'rows', rows: 2, columns }] }
    const generators = {
      label: ({ row, index, previous }) => `${row.hobbit} ${index} ${previous?.id}`,
      luck: ({ random }) => random(),
    }
    const api = await start({ generators, words: { firstName: ['Frodo'] } }, source)
    const { data } = await get('/rows')
    same(
      data.map((row) => row.label),
      ['Frodo 0 undefined', 'Frodo 1 1'],
    )
    await api.reset()
    same([await api.table('rows').list(), data[0].luck === data[1].luck], [data, false])
    const broken = { ...generators, luck: () => JSON.parse('{') }
    matches((await failure(start({ generators: broken }, source))).message, /"luck" failed at row 0/)
  },
}
