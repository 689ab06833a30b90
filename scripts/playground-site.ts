import { copyFileSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { bundle } from './bundle.ts'
import { root } from './shell.ts'

const COPIED = ['demo/playground/index.html', 'demo/playground/icon.svg', 'dist/tablemock-sw.js']

/** Writes the playground as a static site, with no absolute path in it. It needs a build in dist/. */
export async function buildPlayground(): Promise<string> {
  const folder = join(root, '.build/playground')
  rmSync(folder, { recursive: true, force: true })
  await bundle('demo/playground/main.tsx', '', {
    outfile: undefined,
    outdir: folder,
    format: 'esm',
    splitting: true,
    minify: true,
    loader: { '.woff2': 'file' },
    // The playground draws the inspector's views itself, and never opens the panel.
    external: ['*/inspector.tsx'],
  })
  for (const file of COPIED) copyFileSync(join(root, file), join(folder, basename(file)))
  for (const font of ['geist', 'geist-mono'])
    copyFileSync(
      join(root, 'node_modules/@fontsource-variable', font, 'LICENSE'),
      join(folder, `${font}-license.txt`),
    )
  return folder
}
