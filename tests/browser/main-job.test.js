import assert from 'node:assert/strict'
import { test } from 'node:test'
import { call, get, inBrowsers, start } from '../support/harness.js'
import { company } from '../support/schemas.js'
import { html } from '../support/site.js'

const readStore = (name, table) =>
  new Promise((resolve) => {
    indexedDB.open(name).onsuccess = ({ target: { result: database } }) => {
      const store = database.transaction(table).objectStore(table)
      const [keys, records] = [store.getAllKeys(), store.getAll()]
      records.onsuccess = () => resolve({ keys: keys.result, records: records.result })
      database.close()
    }
  })

inBrowsers('the main job', ({ open }) => {
  for (const mode of ['worker', 'page']) {
    test(`${mode}: create, read, update, delete and reload, with no server`, async (t) => {
      const { site, page } = await open(t, { '/schema.json': company })
      assert.equal(await start(page, '/schema.json', { mode }), mode)
      assert.equal((await get(page, '/api/employees')).data.length, 5)

      const created = await call(page, 'POST', '/api/employees', { name: 'Ada', team_id: 1 })
      assert.deepEqual(created.body, {
        data: 6,
        message: 'Data created successfully',
        status: 200,
        success: true,
      })
      await call(page, 'PATCH', '/api/employees/2', { name: 'Grace' })
      await call(page, 'POST', '/api/employees', { name: 'Gone' })
      assert.equal((await call(page, 'DELETE', '/api/employees/7')).status, 200)
      const before = (await get(page, '/api/employees')).data

      await page.reload()
      await start(page, '/schema.json', { mode })
      assert.deepEqual((await get(page, 'api/employees')).data, before)
      assert.equal(before[1].name, 'Grace')
      assert.equal((await call(page, 'POST', '/api/employees', { name: 'Next' })).body.data, 8)
      assert.deepEqual(site.apiRequests(), [])

      const { keys, records } = await page.evaluate(readStore, 'company', 'employees')
      assert.deepEqual(keys, [1, 2, 3, 4, 5, 6, 8])
      assert.deepEqual(records[5], { id: 6, name: 'Ada', email: null, team_id: 1, $tablemock: 5 })
    })

    test(`${mode}: fetch and XHR wait for an initialize that is not awaited, on the first visit`, async (t) => {
      const script = `
        TableMock.initialize('/schema.json', { mode: '${mode}' })
        const xhr = Object.assign(new XMLHttpRequest(), { responseType: 'json' })
        xhr.open('GET', '/api/teams')
        window.answers = Promise.all([
          fetch('/api/employees').then((response) => response.json()),
          new Promise((resolve) => xhr.addEventListener('loadend', () => resolve(xhr.response))),
        ])
        xhr.send()`
      const { site, page } = await open(t, {
        '/': html(`<script>${script}</script>`),
        '/schema.json': company,
      })
      const [employees, teams] = await page.evaluate(() => window.answers)
      assert.deepEqual([employees.data.length, teams.data.length], [5, 3])
      assert.deepEqual(site.apiRequests(), [])
    })
  }
})
