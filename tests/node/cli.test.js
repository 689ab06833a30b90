import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { initialize } from '../../dist/node.js'
import { CLI, printed, tablemock } from '../support/cli.js'
import { scratch } from '../support/project.js'
import { blog, column, company, id } from '../support/schemas.js'

const COMMANDS = ['init', 'check', 'generate', 'convert', 'export', 'serve']
const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8')
const broken = { database: 'x', tables: [{ table_name: 't', rows: -1, columns: [id, column('a', 'strng')] }] }
const cwd = scratch({
  'company.json': company,
  'db.json': blog,
  'broken.json': broken,
  'cut.json': '{\n  "a": [',
})

function assertFails(args, status, message) {
  const result = tablemock(args, { cwd })
  assert.deepEqual([result.status, result.stdout], [status, ''], args.join(' '))
  assert.match(result.stderr, message)
}

describe('the frame', () => {
  test('--version and --help print to stdout', () => {
    const { version } = JSON.parse(read('package.json'))
    assert.deepEqual(tablemock(['--version']), { status: 0, stdout: `${version}\n`, stderr: '' })
    assert.deepEqual(printed(['--help']).match(/(?<=^ {2})\w+/gm), COMMANDS)
  })

  test('no command, or an unknown one, exits with 2', () => {
    assertFails([], 2, /^Name a command/)
    assertFails(['chek'], 2, /^Unknown command "chek"/)
  })

  for (const name of COMMANDS) {
    test(`${name} has help that the docs agree with, and refuses a wrong command line`, () => {
      const help = printed([name, '--help'])
      assert.match(help, new RegExp(`^Usage: tablemock ${name} `))
      const section = read('docs/command-line.md').split(`\n## ${name}\n`)[1].split('\n## ')[0]
      for (const flag of help.match(/--[\w-]+/g) ?? [])
        assert.ok(section.includes(flag), `${flag} is documented`)
      assertFails([name], 2, /^An argument is missing\.\n\nUsage:/)
      assertFails([name, 'db.json', '--nope'], 2, /--nope/)
    })
  }

  test("a flag's wrong value exits with 2", () => {
    assertFails(['generate', 'db.json', '--rows', 'many'], 2, /--rows must be a whole number/)
    assertFails(['convert', 'db.json', '--dates', 'us'], 2, /--dates must be one of day-first, month-first/)
    assertFails(['export', 'db.json'], 2, /--format is missing/)
    assertFails(
      ['export', 'db.json', '--format', 'ts', '--table', 'posts'],
      2,
      /--table goes with --format csv/,
    )
  })

  test('a file that is missing or broken exits with 1', () => {
    for (const [name, ...flags] of [
      ['check'],
      ['generate'],
      ['convert'],
      ['export', '--format=ts'],
      ['serve', '--port=0'],
    ]) {
      assertFails([name, 'none.json', ...flags], 1, /none\.json does not exist/)
      assertFails([name, 'cut.json', ...flags], 1, /line 2, column \d+: Not valid JSON/)
    }
  })
})

test('init copies the two scripts', () => {
  assert.match(printed(['init', 'public'], { cwd }), /Next,/)
  for (const file of ['tablemock.js', 'tablemock-sw.js']) assert.ok(existsSync(join(cwd, 'public', file)))
  assertFails(['init', 'db.json'], 1, /Cannot write to db\.json/)
})

test('serve answers on loopback', async (context) => {
  const server = spawn(process.execPath, [CLI, 'serve', 'db.json', '--port=0', '--quiet'], { cwd })
  context.after(() => server.kill())
  const [url] = String(await once(server.stdout, 'data')).match(/http:\/\/127\.0\.0\.1:\d+\/api/)
  assert.deepEqual(await (await fetch(`${url}/posts`)).json(), blog.posts)
})

describe('check', () => {
  test('says what a valid file holds, with warnings on stderr', () => {
    assert.equal(printed(['check', 'company.json'], { cwd }), 'A valid schema: 2 tables with 8 rows.\n')
    assert.deepEqual(tablemock(['check', '-'], { input: [{ id: 1 }, {}] }), {
      status: 0,
      stdout: 'A valid data file: 1 table with 2 rows.\n',
      stderr: 'items[1] has no id; it was given 2.\n',
    })
  })

  test('lists the problems that initialize rejects with', async () => {
    const { message, problems } = await initialize(broken).catch((error) => error)
    assert.ok(problems.length >= 2)
    assert.deepEqual(tablemock(['check', 'broken.json'], { cwd }), {
      status: 1,
      stdout: '',
      stderr: `${message}\n`,
    })
  })
})

describe('generate', () => {
  const people = {
    tables: [{ table_name: 'people', columns: [id, column('name', 'string'), column('born', 'date')] }],
  }

  test('prints what api.export() gives', async () => {
    for (const [input, flags, options] of [
      [company, [], {}],
      [blog, [], {}],
      [people, ['--seed', '7', '--rows', '3'], { seed: 7, rows: 3 }],
      [people, ['--seed', 'text'], { seed: 'text' }],
    ]) {
      const api = await initialize(input, { ...options, log: false })
      assert.deepEqual(JSON.parse(printed(['generate', '-', ...flags], { input })), await api.export())
      await api.stop()
    }
  })

  test('gives the rows of the native snapshot in any time zone', () => {
    const columns = (heads) => [
      id,
      ...heads.split(' ').map((head) => column(head.split(':')[0], head.split(':')[1] ?? 'string')),
    ]
    const table = (table_name, all, foreign_key_column) => ({
      table_name,
      rows: 3,
      columns: all,
      relationships: foreign_key_column && [{ foreign_key_column, associated_table: 'users' }],
    })
    const generated = (name, type, generate) => column(name, type, {}, { generate })
    const tables = [
      table(
        'users',
        columns(
          'first_name last_name name email username phone city country address company age:integer dob:date price:float status created_at:date_time updated_at:timestamp token:uuid tags:array extra:json bio',
        ),
      ),
      table('products', columns('name description price:decimal sku image seller_id:integer'), 'seller_id'),
      table('posts', columns('title slug body published_at:date author_id:integer'), 'author_id'),
      table('readings', [
        id,
        generated('a', 'float', { kind: 'normal', mean: 50, standardDeviation: 5 }),
        generated('b', 'integer', { kind: 'poisson', mean: 4 }),
        generated('c', 'float', { kind: 'walk', start: 10 }),
        generated('d', 'float', { kind: 'series', function: 'sin', standardDeviation: 0.1 }),
        column('e', 'string', { PATTERN: '^[A-F]{2}\\d+$' }),
      ]),
    ]
    const snapshot = read('tests/generate/snapshots/generate__determinism__the_output_is_pinned.snap')
    const native = snapshot.match(/^\{.*/gm).map((line) => JSON.parse(line))
    for (const TZ of ['Pacific/Kiritimati', 'America/St_Johns']) {
      const data = JSON.parse(printed(['generate', '-'], { input: { tables }, env: { TZ } }))
      assert.deepEqual(Object.values(data).flat(), native)
    }
  })
})
