import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { dumpDatabase, restoreDatabase } from '../support/dump.js'
import { call, get, inBrowsers, inChromium, refusal, start, stopWorkers, until } from '../support/harness.js'
import { blog, column, company, id } from '../support/schemas.js'

const people = (columns, more = []) => ({
  database: 'people',
  tables: [{ table_name: 'people', rows: 2, columns: [id, ...columns] }, ...more],
})
const A = people(
  [column('name', 'string'), column('age', 'integer')],
  [{ table_name: 'notes', rows: 1, columns: [id] }],
)
const B = people(
  [column('title', 'string', {}, { renamed_from: 'name' }), column('active', 'boolean', { DEFAULT: true })],
  [{ table_name: 'pets', rows: 2, columns: [id] }],
)
const exported = (page) => page.evaluate(() => api.export())
const reopen = async (page, source, options) => (await page.reload(), start(page, source, options))

inBrowsers('storage', ({ open }) => {
  for (const mode of ['worker', 'page']) {
    test(`${mode}: a changed source seeds again if nobody has written`, async (t) => {
      const { page } = await open(t)
      await start(page, blog, { mode })
      await reopen(page, { posts: [{ id: 7 }] }, { mode })
      assert.deepEqual(
        [await exported(page), await page.evaluate(() => api.warnings)],
        [{ posts: [{ id: 7 }] }, []],
      )
    })

    test(`${mode}: from schema A to B and back loses nothing, until a reset`, async (t) => {
      const { page } = await open(t)
      await start(page, A, { mode })
      await call(page, 'POST', '/api/people', { name: 'Ada', age: 36 })
      await call(page, 'POST', '/api/notes', {})
      const before = await exported(page)

      await page.reload()
      await page.evaluate(() => void (console.info = (line) => (window.line = line)))
      await start(page, B, { mode })
      assert.match(
        await page.evaluate(() => line),
        /Migrated "people": renamed people.name to people.title, added people.active, hid people.age, added pets, hid notes/,
      )
      assert.deepEqual((await get(page, '/api/people/3')).data, { id: 3, title: 'Ada', active: true })
      assert.equal((await call(page, 'GET', '/api/notes')).status, 404)
      await call(page, 'PUT', '/api/people/3', { title: 'Ada' })

      await reopen(page, A, { mode })
      assert.deepEqual(await exported(page), before)
      await reopen(page, B, { mode, reset: true })
      await call(page, 'POST', '/api/pets', {})
      await reopen(page, A, { mode })
      assert.equal((await exported(page)).notes.length, 1)
    })

    test(`${mode}: rows that cannot fit the new schema stay untouched`, async (t) => {
      const { page } = await open(t)
      await start(page, A, { mode })
      await call(page, 'POST', '/api/people', { name: 'Ada', age: 500 })
      const before = await page.evaluate(dumpDatabase, 'people')
      const stricter = people([column('age', 'integer', { MAX: 150 })])
      assert.match(await refusal(page, stricter, { mode }), /people\.age.*id 3.*reset: true/)
      assert.deepEqual(await page.evaluate(dumpDatabase, 'people'), before)
      assert.equal((await get(page, '/api/people/3')).data.age, 500)
      await start(page, { ...stricter, database: 'people-2' }, { mode })
      assert.equal((await exported(page)).people.length, 2)
      assert.deepEqual(await page.evaluate(dumpDatabase, 'people'), before)
    })

    test(`${mode}: a database that tablemock did not create is never changed`, async (t) => {
      const { page } = await open(t)
      const foreign = { version: 4, stores: { teams: [[1, { mine: true }]] } }
      await page.evaluate(restoreDatabase, 'company', foreign)
      assert.match(
        await refusal(page, company, { mode, reset: true }),
        /"company" that tablemock did not create/,
      )
      assert.deepEqual(await page.evaluate(dumpDatabase, 'company'), foreign)
    })

    test(`${mode}: odd names, keys and values survive a reload, in order`, async (t) => {
      const file =
        '{"a b":[{"id":"z","__proto__":{"p":1},"first-name":"A","$tablemock":1},{"id":5,"big":9007199254740993},{"id":1.5}],"n":1e300}'
      const { page } = await open(t, { '/db.json': file })
      await start(page, '/db.json', { mode })
      await call(
        page,
        'POST',
        '/api/a b',
        Array.from({ length: 12_500 }, () => ({})),
      )
      const text = () => page.evaluate(async () => (await fetch('/api/db')).text())
      const before = await text()
      assert.ok(before.startsWith(file.slice(0, file.indexOf(']'))))
      // Page mode has an engine of its own, so the rows come from storage.
      await reopen(page, '/db.json', { mode: 'page' })
      assert.equal(await text(), before)
    })

    test(`${mode}: a deleted database is seeded afresh`, async (t) => {
      const { page } = await open(t)
      await start(page, blog, { mode })
      await call(page, 'DELETE', '/api/posts/1')
      await page.evaluate(
        () => new Promise((resolve) => (indexedDB.deleteDatabase('tablemock').onsuccess = () => resolve())),
      )
      assert.deepEqual(await get(page, '/api/posts'), blog.posts)
      assert.equal((await call(page, 'POST', '/api/posts', {})).status, 201)
    })

    test(`${mode}: persist false is fresh on every load, and stores nothing`, async (t) => {
      const { page } = await open(t)
      await start(page, blog, { mode, persist: false })
      await call(page, 'DELETE', '/api/posts/1')
      assert.equal((await get(page, '/api/posts')).length, 1)
      await reopen(page, blog, { mode, persist: false })
      assert.deepEqual(
        [await get(page, '/api/posts'), await page.evaluate(() => indexedDB.databases())],
        [blog.posts, []],
      )
    })

    test(`${mode}: without IndexedDB it runs in memory, and warns`, async (t) => {
      const remove = "Object.defineProperty(self, 'indexedDB', { value: undefined });"
      const worker = readFileSync(new URL('../../dist/tablemock-sw.js', import.meta.url), 'utf8')
      const { page } = await open(t, { '/tablemock-sw.js': remove + worker })
      assert.equal(await start(page, blog, { mode }), mode)
      assert.equal((await call(page, 'POST', '/api/posts', {})).status, 201)
      assert.match(await page.evaluate(() => api.warnings[0]), /IndexedDB.*memory/)
    })

    test(`${mode}: a database in format version 1 opens whole`, async (t) => {
      const { page } = await open(t)
      const { databases } = JSON.parse(readFileSync(new URL('fixtures/format-1.json', import.meta.url)))
      for (const { name, dump, steps } of databases) {
        await page.evaluate(restoreDatabase, name, dump)
        for (const { source, expected, nextKey } of steps) {
          await reopen(page, source, { mode })
          assert.deepEqual(await exported(page), expected)
          const created = await page.evaluate((table) => api.table(table).create({}), nextKey.table)
          assert.equal(created.id, nextKey.id)
          await call(page, 'DELETE', `/api/${nextKey.table}/${created.id}`)
        }
      }
    })
  }

  test('a newer stored format is refused, not overwritten', async (t) => {
    const { page } = await open(t)
    const newer = { version: 1, stores: { __tablemock: [['state', '{"format":2,"revision":1}']], posts: [] } }
    await page.evaluate(restoreDatabase, 'tablemock', newer)
    assert.match(await refusal(page, { posts: [] }), /format version 2.*Update tablemock/)
    assert.deepEqual(await page.evaluate(dumpDatabase, 'tablemock'), newer)
  })
})

inChromium('storage under strain', ({ open }) => {
  for (const mode of ['worker', 'page']) {
    test(`${mode}: a full quota gives 507 and leaves no trace`, async (t) => {
      const { site, page } = await open(t)
      const session = await page.createCDPSession()
      await session.send('Storage.overrideQuotaForOrigin', { origin: site.url, quotaSize: 3_000_000 })
      await start(page, company, { mode })
      const statuses = await page.evaluate(() => {
        const noise = () =>
          Array.from(crypto.getRandomValues(new Uint32Array(16_000)), (number) => number.toString(36)).join(
            '',
          )
        const post = async (name) =>
          (await fetch('/api/teams', { method: 'POST', body: JSON.stringify({ name }) })).status
        return Promise.all([post(Array.from({ length: 80 }, noise).join('')), post('Small')])
      })
      assert.deepEqual(statuses, [507, 200])
      assert.deepEqual((await get(page, '/api/teams?id_gt=3')).data, [{ id: 4, name: 'Small' }])
      assert.equal((await page.evaluate(dumpDatabase, 'company')).stores.teams.length, 4)
    })

    for (const storageTypes of ['indexeddb', 'all']) {
      test(`${mode}: clearing ${storageTypes} site data under a running app leads to a fresh seed`, async (t) => {
        const { site, page } = await open(t)
        await start(page, blog, { mode })
        await call(page, 'DELETE', '/api/posts/1')
        await (
          await page.createCDPSession()
        ).send('Storage.clearDataForOrigin', { origin: site.url, storageTypes })
        assert.deepEqual(await get(page, '/api/posts'), blog.posts)
        assert.equal((await call(page, 'POST', '/api/posts', {})).status, 201)
        await reopen(page, blog, { mode })
        assert.equal((await get(page, '/api/posts')).length, 3)
      })
    }

    test(`${mode}: clearing site data ends the requests that are under way`, async (t) => {
      const { site, page } = await open(t)
      await start(page, blog, { mode, delay: 1000 })
      await page.evaluate(() => {
        const xhr = new XMLHttpRequest()
        window.ended = Promise.all([
          fetch('/api/profile').then((response) => response.json()),
          new Promise((resolve) => (xhr.onloadend = () => resolve(xhr.status))),
        ])
        xhr.open('GET', '/api/profile')
        xhr.send()
      })
      await (
        await page.createCDPSession()
      ).send('Storage.clearDataForOrigin', { origin: site.url, storageTypes: 'all' })
      assert.deepEqual((await page.evaluate(() => ended))[0], blog.profile)
    })

    test(
      `${mode}: clearing site data while a seed is being stored does not hang`,
      { timeout: 120_000 },
      async (t) => {
        for (const rows of [1, 1, 1, 1, 1, 1, 600, 5000]) {
          const { site, page } = await open(t)
          const session = await page.createCDPSession()
          await start(page, { tables: [{ ...company.tables[0], rows }] }, { mode })
          await session.send('Storage.clearDataForOrigin', { origin: site.url, storageTypes: 'indexeddb' })
          assert.equal((await call(page, 'POST', '/api/teams', { name: 'New' })).body.data, rows + 1)
        }
      },
    )

    test(`${mode}: an interrupted migration leaves the old state or the new, whole`, async (t) => {
      const { page } = await open(t)
      const large = (schema) => ({
        ...schema,
        tables: [{ ...schema.tables[0], rows: 8000 }, schema.tables[1]],
      })
      await start(page, large(A), { mode })
      await call(page, 'POST', '/api/people', { name: 'Ada', age: 36 })
      const before = await exported(page)
      for (const wait of [0, 100, 300]) {
        await page.evaluate(
          (schema, mode) => void TableMock.initialize(schema, { mode }).catch(() => {}),
          large(B),
          mode,
        )
        await until(page, async () => (await indexedDB.databases())[0].version > 1)
        await new Promise((resolve) => setTimeout(resolve, wait))
        await Promise.all([stopWorkers(page), page.reload()])
        const { stores } = await page.evaluate(dumpDatabase, 'people')
        const migrated = stores.people.filter(([, record]) => 'title' in record).length
        const catalog = JSON.parse(Object.fromEntries(stores.__tablemock).catalog)
        assert.deepEqual(
          [stores.people.length, migrated],
          [8001, catalog.tables[1].name === 'pets' ? 8001 : 0],
        )
        await start(page, large(A), { mode })
        assert.deepEqual(await exported(page), before)
      }
    })
  }
})
