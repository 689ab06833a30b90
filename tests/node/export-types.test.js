// The types go to the TypeScript compiler, and the OpenAPI document to a validator and real responses.
import assert from 'node:assert/strict'
import { join } from 'node:path'
import { test } from 'node:test'
import { Validator } from '@seriousme/openapi-schema-validator'
import addFormats from 'ajv-formats'
import Ajv from 'ajv/dist/2020.js'
import ts from 'typescript'
import { initialize } from '../../dist/node.js'
import { awkward } from '../support/awkward.js'
import { printed } from '../support/cli.js'
import { scratch } from '../support/project.js'
import { blog } from '../support/schemas.js'

const untidy = {
  ...blog,
  post: [{ id: 'a', 'x y': [1, null], at: { on: true } }, { id: 2 }],
  postCreate: [],
  日本: [{ id: 1, '': null }],
  version: 3,
}

test('types compile under --strict, take the real rows and refuse wrong ones', () => {
  const rows = (input) => JSON.parse(printed(['generate', '-'], { input }))
  const { user, group } = rows(awkward)
  const folder = scratch({
    'awkward.ts': printed(['export', '-', '--format=ts'], { input: awkward }),
    'untidy.ts': printed(['export', '-', '--format=ts'], { input: untidy }),
    'use.ts': `
      import type { Group, User, UserCreate, UserUpdate } from './awkward'
      import type { Post, Post2, Profile } from './untidy'
      export const rows: [User[], Group[]] = ${JSON.stringify([user, group])}
      export const loose: [Post[], Post2[], Profile] = ${JSON.stringify([untidy.posts, untidy.post, untidy.profile])}
      export const least: UserCreate = { select: 'ok', order_id: 1 }
      export const moved: UserUpdate = { home: { city: 'Oslo' } }
      // @ts-expect-error
      export const incomplete: UserCreate = { select: 'ok' }
      // @ts-expect-error
      export const unlisted: UserUpdate = { 'a"b': 'old' }
      // @ts-expect-error
      export const emptied: UserUpdate = { select: null }`,
  })
  const program = ts.createProgram([join(folder, 'use.ts')], {
    strict: true,
    noEmit: true,
    types: [],
    lib: ['lib.es5.d.ts'],
  })
  const messages = ts
    .getPreEmitDiagnostics(program)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))
  assert.deepEqual(messages, [])
})

/** Gives a function that makes a request and holds both it and the response against the document. */
async function describedApi(context, input, responses) {
  const document = JSON.parse(
    printed(['export', '-', '--format=openapi', ...(responses ? ['--responses', responses] : [])], { input }),
  )
  assert.deepEqual(await new Validator().validate(structuredClone(document)), { valid: true })
  const ids = JSON.stringify(document).match(/"operationId":"\w+"/g)
  assert.equal(new Set(ids).size, ids.length)
  const api = await initialize(input, { responses, log: false })
  context.after(() => api.stop())
  const ajv = addFormats(new Ajv({ strict: false })).addSchema({ components: document.components }, 'api')
  const faults = ({ content }, value) => {
    const schema = JSON.stringify(content['application/json'].schema).replaceAll('"#/', '"api#/')
    return ajv.validate(JSON.parse(schema), value) ? '' : ajv.errorsText()
  }
  async function call(method, path, { id, query = '', body } = {}) {
    const operation = document.paths[path][method]
    const response = await api.fetch(`/api${path.replace('{id}', id)}${query}`, {
      method: method.toUpperCase(),
      body: JSON.stringify(body),
    })
    const { $ref, ...own } = operation.responses[response.status]
    const described = $ref ? document.components.responses[$ref.split('/').pop()] : own
    assert.equal(faults(described, await response.json()), '', `${method} ${path}`)
    for (const header of Object.keys(described.headers ?? {})) assert.ok(response.headers.has(header), header)
    if (body) assert.equal(faults(operation.requestBody, body) === '', response.ok, JSON.stringify(body))
    return response.ok
  }
  return { call, paths: Object.keys(document.paths), data: await api.export() }
}

for (const responses of [undefined, 'plain']) {
  test(`OpenAPI describes a schema's ${responses ?? 'envelope'} responses`, async (context) => {
    const { call, paths, data } = await describedApi(context, awkward, responses)
    const [{ user_id, slot }] = data.group
    const keys = { user: data.user.find((row) => row.boss_id).id, order: 1, group: `${user_id},${slot}` }
    assert.ok(
      ['/user/{id}/boss', '/user/{id}/2%20o%27clock', '/order/{id}/user'].every((path) =>
        paths.includes(path),
      ),
    )
    for (const path of paths)
      assert.ok(await call('get', path, { id: keys[path.split('/')[1]] ?? slot }), path)
    const body = { select: 'ok', order_id: 1, home: { city: 'Oslo' } }
    const accepted = [
      ['get', '/user', { query: '?_page=1&_limit=2&_embed=boss' }],
      ['post', '/user', { body }],
      ['put', '/user/{id}', { id: 9, body }],
      ['patch', '/user/{id}', { id: 9, body: { home: { city: 'Lyon', 'zip-code': '1' } } }],
      ['patch', '/user', { query: '?id=9', body: { price: null } }],
      ['delete', '/user/{id}', { id: 9 }],
      ['delete', '/group/{id}', { id: keys.group }],
      ['delete', '/group', { query: '?user_id_gte=1' }],
    ]
    for (const request of accepted) assert.ok(await call(...request), request.join(' '))
    const wrong = [
      { select: null },
      { select: 'x' },
      { price: 101 },
      { code: 'Z' },
      { 'a"b': 'old' },
      { other: 1 },
      { home: {} },
    ]
    for (const change of wrong) assert.ok(!(await call('post', '/user', { body: { ...body, ...change } })))
    assert.ok(!(await call('patch', '/user/{id}', { id: 1, body: { home: {} } })))
    assert.ok(!(await call('get', '/user/{id}', { id: 99 })))
    assert.ok(!(await call('delete', '/order/{id}', { id: 1 })))
  })
}

test("OpenAPI describes a data file's responses", async (context) => {
  const { call, paths } = await describedApi(context, untidy)
  assert.ok(['/posts/{id}/comments', '/comments/{id}/post', '/profile'].every((path) => paths.includes(path)))
  for (const path of paths) await call('get', path, { id: 1 })
  assert.ok(await call('post', '/posts', { body: { title: 'Third', views: 1, extra: true } }))
  assert.ok(await call('post', '/postCreate', { body: { any: 1 } }))
  assert.ok(await call('patch', '/profile', { body: { name: 'Renamed' } }))
})

test('CSV converts back to the rows that it came from', () => {
  const rows = [
    { id: 1, text: '=SUM(A1)', zip: '01234', price: -1.5, done: true },
    { id: 2, text: 'a, "b"\nc', zip: null, price: 2, done: false },
  ]
  const input = printed(['export', '-', '--format=csv', '--table=rows'], { input: { rows, other: [] } })
  assert.match(input, /^1,'=SUM\(A1\),01234,-1\.5,true\r$/m)
  assert.deepEqual(JSON.parse(printed(['convert', '-', '--with-data'], { input })).tables[0].data, rows)
})
