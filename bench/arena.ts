// Each contestant's page, on an origin of its own.
import { build } from 'esbuild'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../scripts/shell.ts'
import { html, serveSite } from '../tests/support/site.js'

export const NAMES = {
  floor: 'Floor',
  tablemock: 'tablemock',
  'msw-data': 'MSW + @msw/data',
  fakerest: 'MSW + FakeRest',
  mirage: 'Mirage',
  'json-server': 'json-server',
}
export type Name = keyof typeof NAMES
export const PEERS: Name[] = ['msw-data', 'fakerest', 'mirage', 'json-server']

const FLOOR_WORKER = `
addEventListener('activate', (event) => event.waitUntil(clients.claim()))
addEventListener('fetch', (event) => {
  if (event.request.url.includes('/api/')) event.respondWith(new Response('{"id":1}', { headers: { 'Content-Type': 'application/json' } }))
})`

/** Isolation gives performance.now() its finest steps. */
const headers = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cache-Control': 'no-cache',
}
const bundles = new Map<string, Uint8Array | undefined>()

export interface Site {
  url: string
  close(): Promise<unknown>
}

export async function siteFor(name: Name | 'generation', files: object = {}, script = ''): Promise<Site> {
  if (!bundles.has(name)) {
    const entryPoints = [join(root, `bench/contestants/${name}.ts`)]
    const { outputFiles } = await build({
      entryPoints,
      bundle: true,
      minify: true,
      write: false,
      logLevel: 'error',
      define: { 'process.env.NODE_ENV': '"development"' },
    })
    bundles.set(name, outputFiles[0]?.contents)
  }
  const head = name === 'tablemock' || name === 'generation' ? undefined : ''
  return serveSite(
    {
      '/': html(`<script src="/contestant.js"></script><script>${script}</script>`, head),
      '/contestant.js': bundles.get(name),
      '/floor-sw.js': FLOOR_WORKER,
      '/mockServiceWorker.js': readFileSync(join(root, 'bench/node_modules/msw/lib/mockServiceWorker.js')),
      ...files,
    },
    { headers },
  ) as unknown as Promise<Site>
}
