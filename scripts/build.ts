import { generateDtsBundle } from 'dts-bundle-generator'
import { chmodSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { bundle } from './bundle.ts'
import { notices } from './notices.ts'
import { root } from './shell.ts'
import { wasmToolchain } from './toolchain.ts'
import { buildWasm } from './wasm.ts'

// --js keeps the WASM of the last build, for work on the TypeScript alone.
if (!process.argv.includes('--js')) {
  const toolchain = wasmToolchain()
  buildWasm(toolchain, { name: 'engine', feature: 'browser', optimise: true })
  buildWasm(toolchain, { name: 'tools', feature: 'tools', optimise: false })
}

const classic = { format: 'iife', minify: true } as const
const cssAsText = { loader: { '.css': 'text' } } as const
// The inspector becomes dist/inspector.js, which an app's bundler keeps apart in its turn.
const withLazyChunks = {
  format: 'esm',
  splitting: true,
  outfile: undefined,
  outdir: 'dist',
  chunkNames: '[name]',
} as const
// Bundled CommonJS dependencies call `require`, which an ES module lacks.
const withRequire =
  "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);"
const nodeModule = { format: 'esm', platform: 'node', banner: { js: withRequire } } as const
const withOwnUrl = {
  banner: { js: "const ownUrl = require('node:url').pathToFileURL(__filename);" },
  define: { 'import.meta.url': 'ownUrl' },
}

const inputs = await Promise.all([
  bundle('worker/main.ts', 'dist/tablemock-sw.js', classic),
  bundle('client/script-tag.ts', 'dist/tablemock.js', {
    ...classic,
    define: { TABLEMOCK_SCRIPT_TAG: 'true' },
  }),
  bundle('client/inspector/script-tag.ts', 'dist/tablemock-inspector.js', { ...classic, ...cssAsText }),
  bundle('client/index.ts', 'dist/index.js', { ...withLazyChunks, ...cssAsText }),
  bundle('client/node/index.ts', 'dist/node.js', nodeModule),
  bundle('client/node/index.ts', 'dist/node.cjs', { format: 'cjs', platform: 'node' }),
  bundle('client/vite/index.ts', 'dist/vite.js', { format: 'esm', platform: 'node' }),
  bundle('client/vite/index.ts', 'dist/vite.cjs', { format: 'cjs', platform: 'node', ...withOwnUrl }),
  bundle('client/cli/main.ts', 'dist/cli.js', nodeModule),
])
writeFileSync(join(root, 'dist/THIRD-PARTY-LICENCES.txt'), notices(inputs.flat()))
chmodSync(join(root, 'dist/cli.js'), 0o755)

const entries = { index: 'client/index.ts', vite: 'client/types/vite.ts' }
const output = { noBanner: true, exportReferencedTypes: false }
const declarations = generateDtsBundle(
  Object.values(entries).map((entry) => ({ filePath: join(root, entry), output })),
  { preferredConfigPath: join(root, 'tsconfig.json') },
)
for (const [index, name] of Object.keys(entries).entries())
  for (const ending of ['d.ts', 'd.cts'])
    writeFileSync(join(root, 'dist', `${name}.${ending}`), declarations[index] ?? '')
