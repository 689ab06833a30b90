// The SQL is loaded into real databases, and their rows are compared with tablemock's.
import assert from 'node:assert/strict'
import { after, describe, test } from 'node:test'
import { PGlite } from '@electric-sql/pglite'
import initSqlJs from 'sql.js'
import { initialize } from '../../dist/node.js'
import { awkward } from '../support/awkward.js'
import { printed } from '../support/cli.js'
import { scratch } from '../support/project.js'
import { blog, company } from '../support/schemas.js'

const postgres = new PGlite()
after(() => postgres.close())

/** Each runs a script in an empty database, and gives a function that queries it. */
const LOADERS = {
  async postgres(script) {
    await postgres.exec(`DROP SCHEMA public CASCADE; CREATE SCHEMA public; ${script}`)
    return async (query) => (await postgres.query(query)).rows
  },
  async sqlite(script) {
    const database = new (await initSqlJs()).Database()
    database.exec(script)
    return async (query) => {
      const [{ columns, values } = { values: [] }] = database.exec(query)
      return values.map((row) => Object.fromEntries(row.map((value, at) => [columns[at], value])))
    }
  },
}

/** One spelling for a value from tablemock or from either database. */
function plain(value, { type, format }, isJsonText) {
  if (value === null) return null
  if (format && value.includes?.('/')) value = value.split('/').reverse().join('-')
  if (type.startsWith('date')) return new Date(value).toISOString()
  if (['integer', 'decimal', 'float', 'boolean'].includes(type)) return Number(value)
  return isJsonText && ['json', 'array', 'object'].includes(type) ? JSON.parse(value) : value
}

for (const [dialect, load] of Object.entries(LOADERS)) {
  const sql = (input, flags = [], cwd) =>
    printed(['export', '-', '--format=sql', `--dialect=${dialect}`, ...flags], { input, cwd })

  describe(dialect, () => {
    test('every row arrives unchanged', async () => {
      const query = await load(sql(awkward))
      const data = JSON.parse(printed(['generate', '-'], { input: awkward }))
      for (const { table_name: name, columns } of awkward.tables) {
        const spelt = (rows, isJsonText) =>
          rows
            .map((row) => columns.map((column) => plain(row[column.entity_name], column, isJsonText)))
            .sort((a, b) => String(a.slice(0, 2)).localeCompare(String(b.slice(0, 2))))
        assert.ok(data[name].length >= 3)
        assert.deepEqual(
          spelt(await query(`SELECT * FROM "${name}"`), dialect === 'sqlite'),
          spelt(data[name]),
        )
      }
    })

    test('the constraints hold, and defaults fill in', async () => {
      const query = await load(sql(awkward))
      const changes = [
        `"select" = NULL`,
        `"select" = 'x'`,
        `"a""b" = 'old'`,
        `email = 'same'`,
        'price = 101',
        `born = '1800-01-01'`,
        `tags = '[1,2,3,4,5,6]'`,
        'order_id = 99',
      ]
      if (dialect === 'postgres') changes.push(`code = 'Z'`)
      for (const change of changes)
        await assert.rejects(query(`UPDATE "user" SET ${change}`), /constraint/i, change)
      const added = await query(
        `INSERT INTO "user" ("select", order_id) VALUES ('ok', 1) RETURNING id, "a""b"`,
      )
      assert.deepEqual(added, [{ id: 9, 'a"b': "won't" }])
      await query(`DELETE FROM "2 o'clock"`)
      assert.deepEqual(await query('SELECT * FROM "group"'), [])
    })

    test('rows saved by api.export() take the place of the seeded ones', async () => {
      const api = await initialize(company, { log: false })
      await api.table('employees').create({ name: "Typed in a demo's form", team_id: 1 })
      await api.table('employees').delete(2)
      const saved = await api.export()
      await api.stop()
      const query = await load(sql(company, ['--data', 'saved.json'], scratch({ 'saved.json': saved })))
      assert.deepEqual(await query('SELECT * FROM employees ORDER BY id'), saved.employees)
      assert.deepEqual(await query(`INSERT INTO employees (name) VALUES ('Next') RETURNING id`), [{ id: 7 }])
    })

    test("a deleted row's key is not given again", async () => {
      const cwd = scratch({ 'saved.json': { teams: [{ id: 1, name: 'Only' }] } })
      const query = await load(sql(company, ['--data', 'saved.json'], cwd))
      assert.deepEqual(await query(`INSERT INTO teams (name) VALUES ('Next') RETURNING id`), [{ id: 4 }])
    })

    test('a data file gets types and foreign keys', async () => {
      const query = await load(sql({ ...blog, empty: [] }))
      assert.deepEqual(await query('SELECT * FROM comments ORDER BY id'), blog.comments)
      await assert.rejects(query('UPDATE comments SET "postId" = 9'), /foreign key/i)
    })
  })
}
