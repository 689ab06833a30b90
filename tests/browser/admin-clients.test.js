// The data providers of react-admin and Refine, which were written for json-server.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { build } from 'esbuild'
import { root } from '../../scripts/shell.ts'
import { inChromium, start } from '../support/harness.js'
import { html } from '../support/site.js'

const posts = ['Delta', 'alpha', 'Charlie', 'bravo', 'Echo'].map((title, index) => ({
  id: index + 1,
  title,
  views: index * 10,
  userId: (index % 2) + 1,
}))

async function siteWith(library) {
  const contents = `import provider from '${library}'; window.provider = provider('/api')`
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    write: false,
    logLevel: 'error',
  })
  return { '/': html('<script src="/provider.js"></script>'), '/provider.js': outputFiles[0].contents }
}

inChromium('admin clients', ({ open }) => {
  test('ra-data-json-server', async (t) => {
    const { site, page } = await open(t, await siteWith('ra-data-json-server'))
    assert.equal(await start(page, { posts }), 'worker')
    const seen = await page.evaluate(async () => {
      const brief = ({ data, total }) => [data.map((row) => row.title), total ?? null]
      const query = (filter, page = 1) => ({
        filter,
        pagination: { page, perPage: 2 },
        sort: { field: 'title', order: 'DESC' },
      })
      return {
        paged: brief(await provider.getList('posts', query({}, 2))),
        filtered: brief(await provider.getList('posts', query({ q: 'HA', views_gte: 15 }))),
        many: brief(await provider.getMany('posts', { ids: [1, 4] })),
        referenced: brief(
          await provider.getManyReference('posts', { ...query({}), target: 'userId', id: 2 }),
        ),
        created: (await provider.create('posts', { data: { title: 'New' } })).data,
        updated: (await provider.update('posts', { id: 6, data: { title: 'Newer' } })).data,
        deleted: (await provider.deleteMany('posts', { ids: [1, 2] })).data,
        gone: await provider.getOne('posts', { id: 1 }).catch((error) => error.status),
      }
    })
    assert.deepEqual(seen, {
      paged: [['Charlie', 'bravo'], 5],
      filtered: [['Charlie'], 1],
      many: [['Delta', 'bravo'], null],
      referenced: [['bravo', 'alpha'], 2],
      created: { id: 6, title: 'New' },
      updated: { id: 6, title: 'Newer' },
      deleted: [1, 2],
      gone: 404,
    })
    assert.deepEqual(site.apiRequests(), [])
  })

  test('@refinedev/simple-rest', async (t) => {
    const { page } = await open(t, await siteWith('@refinedev/simple-rest'))
    assert.equal(await start(page, { posts }), 'worker')
    const seen = await page.evaluate(async () => {
      const resource = 'posts'
      const brief = ({ data, total }) => [data.map((row) => row.title), total ?? null]
      const sorters = [
        { field: 'userId', order: 'desc' },
        { field: 'title', order: 'asc' },
      ]
      const filters = [
        { field: 'title', operator: 'contains', value: 'A' },
        { field: 'views', operator: 'gte', value: 10 },
        { field: 'id', operator: 'ne', value: 4 },
      ]
      return {
        paged: brief(
          await provider.getList({ resource, sorters, pagination: { currentPage: 2, pageSize: 2 } }),
        ),
        filtered: brief(await provider.getList({ resource, filters })),
        many: brief(await provider.getMany({ resource, ids: [1, 4] })),
        created: (await provider.create({ resource, variables: { title: 'New' } })).data,
        updated: (await provider.update({ resource, id: 6, variables: { views: 1 } })).data,
        deleted: (await provider.deleteOne({ resource, id: 1 })).data.id,
        gone: await provider.getOne({ resource, id: 1 }).catch((error) => error.statusCode),
      }
    })
    assert.deepEqual(seen, {
      paged: [['Charlie', 'Delta'], 5],
      filtered: [['alpha', 'Charlie'], 2],
      many: [['Delta', 'bravo'], null],
      created: { id: 6, title: 'New' },
      updated: { id: 6, title: 'New', views: 1 },
      deleted: 1,
      gone: 404,
    })
  })
})
