import { test } from 'node:test'
import { initialize } from '../../dist/node.js'
import { faultCases } from '../cases/faults.js'
import { handleCases } from '../cases/handle.js'
import { backend, check, fixtures, runCase } from '../cases/kit.js'
import { routeCases } from '../cases/routes.js'
import { serveSite } from '../support/site.js'

for (const [title, declared] of Object.entries({ ...routeCases, ...faultCases, ...handleCases })) {
  test(title, { timeout: 60_000 }, async (t) => {
    const site = await serveSite(backend)
    t.after(() => site.close())
    check(await runCase(declared, initialize, { baseUrl: `${site.url}/api` }, fixtures))
  })
}
