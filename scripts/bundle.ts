import { build, type BuildOptions } from 'esbuild'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './shell.ts'

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as { version: string }

/** Bundles one entry point, with the settings that all of them share. Paths are from the repository's root. */
export async function bundle(entry: string, outfile: string, options: BuildOptions): Promise<void> {
  await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    target: 'es2022',
    logLevel: 'warning',
    ...options,
    define: { TABLEMOCK_VERSION: JSON.stringify(version), TABLEMOCK_SCRIPT_TAG: 'false', ...options.define },
  })
}
