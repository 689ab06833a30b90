import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { initialize } from '../../dist/node.js'
import { printed, tablemock } from '../support/cli.js'
import { scratch } from '../support/project.js'
import { blog } from '../support/schemas.js'

const cwd = scratch({
  'db.json': blog,
  'teams.csv': 'id;name;founded\n1;Reds;03/04/2020\n',
  'players.csv': 'id,name,team_id\n1,Ann,1\n2,Bo,1\n',
  'shop.sql': `CREATE TABLE a (id serial PRIMARY KEY); CREATE VIEW v AS SELECT 1;
    CREATE TABLE b (id serial PRIMARY KEY, a_id int REFERENCES a ON DELETE CASCADE);
    INSERT INTO a VALUES (4); INSERT INTO b (a_id) VALUES (4);`,
})

async function serve(context, args) {
  const api = await initialize(JSON.parse(printed(['convert', ...args], { cwd })), {
    log: false,
    responses: 'plain',
  })
  context.after(() => api.stop())
  return { api, get: async (path) => (await api.fetch(`/api${path}`)).json() }
}

test('a data file becomes a schema that serves its rows and guards its relationships', async (context) => {
  const { api, get } = await serve(context, ['db.json', '--with-data'])
  assert.deepEqual(await get('/posts/1/comments'), blog.comments)
  assert.equal((await api.table('posts').create({ title: 'Third' })).id, 3)
  await assert.rejects(api.table('comments').create({ postId: 99 }), { status: 422 })
})

test('CSV files become related tables, once an ambiguity is settled', async (context) => {
  const refused = tablemock(['convert', 'teams.csv', 'players.csv'], { cwd })
  assert.deepEqual([refused.status, refused.stdout], [1, ''])
  assert.match(refused.stderr, /teams\.csv, line 2, founded: "03\/04\/2020" could be/)
  const { get } = await serve(context, ['teams.csv', 'players.csv', '--with-data', '--dates', 'day-first'])
  assert.deepEqual(await get('/players/2/team'), { id: 1, name: 'Reds', founded: '2020-04-03' })
})

test('SQL keeps its rows and rules, and the summary goes to stderr', async (context) => {
  assert.match(
    tablemock(['convert', 'shop.sql'], { cwd }).stderr,
    /1 CREATE VIEW\.\n2 tables and 1 relationship\. Kept 2 rows\.\n$/,
  )
  const { api, get } = await serve(context, ['shop.sql'])
  assert.deepEqual(await get('/b'), [{ id: 1, a_id: 4 }])
  await api.table('a').delete(4)
  assert.deepEqual(await get('/b'), [])
})

test('standard input takes bytes in any encoding, and dates are in UTC', () => {
  const data = (input, ...flags) =>
    JSON.parse(printed(['convert', '-', '--with-data', ...flags], { input, env: { TZ: 'America/New_York' } }))
      .tables[0].data
  assert.deepEqual(data(Buffer.from('\ufeffid n = 1\nat d = 2112/12/21', 'utf16le')), [
    { id: 1, at: '2112-12-21T00:00:00.000Z' },
  ])
  const japanese = Buffer.from('id;size;city\n1;1.234;\x93\x8c\x8b\x9e', 'latin1')
  assert.deepEqual(data(japanese, '--encoding', 'shift_jis', '--decimal', 'comma'), [
    { id: 1, size: 1234, city: '東京' },
  ])
})

test('--stats prints JSON', () => {
  const { posts } = JSON.parse(printed(['convert', 'db.json', '--stats'], { cwd }))
  assert.deepEqual([posts.rows, posts.columns.views.value.mean], [2, 20])
})

test('SQL that nests too deeply is refused with a message', () => {
  const input = `CREATE TABLE a (x int CHECK (${'('.repeat(5000)}x${')'.repeat(5000)} > 0));`
  const { status, stderr } = tablemock(['convert', '-'], { input })
  assert.equal(status, 1)
  assert.match(stderr, /line 1: This CREATE TABLE cannot be read/)
})

test('the examples in the docs give what they show', () => {
  const page = readFileSync(new URL('../../docs/convert.md', import.meta.url), 'utf8')
  const examples = [...page.matchAll(/```(?:csv|sql|text)\n([^`]+)```\n[^`]*```json\n([^`]+)```/g)]
  assert.equal(examples.length, 3)
  for (const [, input, shown] of examples) {
    const [table] = JSON.parse(printed(['convert', '-', '--with-data'], { input })).tables
    assert.deepEqual(input.startsWith('CREATE') ? table.columns : table.data, JSON.parse(shown))
  }
})
