import assert from 'node:assert/strict'
import { cpSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { root } from '../../scripts/shell.ts'
import { call, get, inChromium, start } from '../support/harness.js'
import { install, run, scratch } from '../support/project.js'
import { company } from '../support/schemas.js'
import { html } from '../support/site.js'

const BUILD_GUARD_MS = 3_600_000

/** The checkout's files as they are now, committed or not, in a repository of their own. */
async function repository() {
  const folder = scratch()
  const files = await run(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'])
  for (const file of files.split('\0'))
    if (file && existsSync(join(root, file)))
      cpSync(join(root, file), join(folder, file), { preserveTimestamps: true })
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false']
  for (const command of [
    ['init', '-q'],
    ['add', '-A'],
    ['commit', '-qm', 'Test', '--no-verify'],
  ])
    await run(folder, ['git', ...settings.flatMap((setting) => ['-c', setting]), ...command])
  return folder
}

async function installFromGit() {
  const app = scratch({ 'package.json': { private: true } })
  // Shared, so that the crate's dependencies are not compiled again.
  const env = { CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR ?? join(root, 'target') }
  const url = `git+${pathToFileURL(await repository())}`
  await run(app, ['npm', 'install', '--prefer-offline', url], { env, timeout: BUILD_GUARD_MS })
  return app
}

inChromium('an installed package does the main job', ({ open }) => {
  for (const [origin, installed] of Object.entries({ 'the tarball': install, 'a git URL': installFromGit })) {
    test(`from ${origin}`, async (t) => {
      const app = await installed()
      await run(app, [join(app, 'node_modules/.bin/tablemock'), 'init', 'public'])
      const { site, page } = await open(
        t,
        { '/': html(), '/schema.json': company },
        { folder: join(app, 'public') },
      )
      assert.equal(await start(page, '/schema.json'), 'worker')
      await call(page, 'POST', '/api/employees', { name: 'Ada' })
      await call(page, 'PATCH', '/api/employees/6', { name: 'Grace' })
      await call(page, 'DELETE', '/api/employees/1')
      await page.reload()
      await start(page, '/schema.json')
      const { data } = await get(page, '/api/employees')
      assert.deepEqual([data.map((row) => row.id), data[4].name], [[2, 3, 4, 5, 6], 'Grace'])
      assert.deepEqual(site.apiRequests(), [])
    })
  }
})
