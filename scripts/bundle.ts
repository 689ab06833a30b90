import { build, type BuildOptions } from 'esbuild'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './shell.ts'

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as { version: string }

/** Bundles one entry point, and gives the files that went into it. Paths are from the repository's root. */
export async function bundle(entry: string, outfile: string, options: BuildOptions): Promise<string[]> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    target: 'es2022',
    logLevel: 'warning',
    ...options,
    metafile: true,
    define: { TABLEMOCK_VERSION: JSON.stringify(version), TABLEMOCK_SCRIPT_TAG: 'false', ...options.define },
  })
  return Object.keys(metafile.inputs)
}
