// The cases in this folder run in a page and in Node alike. Each is sent to the page as text, so it may use
// only the kit that it is given, and its comparisons are made afterwards, in the test's process.
import assert from 'node:assert/strict'
import { gzipSync } from 'node:zlib'
import { codeFromDocs } from '../support/project.js'
import { blog, company } from '../support/schemas.js'

const json = (value, headers) => (_, response) => {
  const body = gzipSync(JSON.stringify(value))
  const all = {
    'Content-Type': 'application/json',
    'Content-Encoding': 'gzip',
    'Content-Length': body.length,
  }
  response.writeHead(200, { ...all, ...headers }).end(body)
}

/** The real backend behind the API. */
export const backend = {
  '/api/real': json({ first: 'Ada', last: 'Byron' }, { 'X-Real': 'yes' }),
  '/api/posts/1': json({ title: 'From the network' }),
  '/api/echo': (request, response) => {
    response.setHeader('X-Seen', `${request.method} ${request.headers['x-sent']}`)
    request.pipe(response)
  },
}

const RECIPES = ['login.js', 'computed.js', 'amend.js', 'middleware.js']
export const fixtures = {
  blog,
  company,
  recipes: Object.fromEntries(RECIPES.map((name) => [name, codeFromDocs('routes.md', name)])),
}

/** Runs a case, and gives its comparisons as JSON. */
export async function runCase(declared, initialize, defaults, { recipes, ...sources }) {
  const comparisons = []
  const started = []
  const send = (method, path, body, init) =>
    fetch(defaults.baseUrl + path, {
      method,
      body: body?.constructor === Object ? JSON.stringify(body) : body,
      ...init,
    })
  const kit = {
    ...sources,
    base: defaults.baseUrl,
    send,
    same: (actual, expected) => void comparisons.push({ actual, expected }),
    matches: (actual, pattern) => void comparisons.push({ actual, pattern: pattern.source }),
    async start(options, source = sources.blog) {
      started.push(await initialize(source, { log: false, ...defaults, ...options }))
      return started.at(-1)
    },
    get: async (path, init) => (await send('GET', path, undefined, init)).json(),
    json: async (...request) => (await send(...request)).json(),
    /** The status, or the name of the error. */
    status: (...request) =>
      send(...request).then(
        ({ status }) => status,
        ({ name }) => name,
      ),
    failure: (promise) =>
      promise.then(
        () => ({ message: 'resolved' }),
        (error) => error,
      ),
    async until(condition) {
      for (let tries = 0; !condition(); tries++) {
        if (tries > 2000) throw new Error(`Never true: ${condition}`)
        await new Promise((resolve) => setTimeout(resolve, 10))
      }
    },
    async elapsed(action) {
      const start = performance.now()
      await action()
      // Timers and clocks are rounded.
      return performance.now() - start + 5
    },
    recipe: async (name) =>
      (await import(`data:text/javascript,${encodeURIComponent(recipes[name])}`)).routes,
    lines: [],
  }
  const original = { log: console.log, warn: console.warn, error: console.error }
  for (const level of Object.keys(original)) console[level] = (...parts) => kit.lines.push(parts.join(' '))
  try {
    await declared(kit)
  } finally {
    Object.assign(console, original)
    for (const api of started) await api.stop()
  }
  return JSON.stringify(comparisons)
}

export function check(result) {
  const comparisons = JSON.parse(result)
  assert.notEqual(comparisons.length, 0)
  for (const { actual, expected, pattern } of comparisons) {
    if (pattern) assert.match(actual, new RegExp(pattern, 's'))
    else assert.deepEqual(actual, expected)
  }
}
