import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { installBrowsers } from './browsers.ts'
import { root, run, runPackage } from './shell.ts'

// The peers have a package.json of their own, to stay out of the root install.
const folder = join(root, 'bench')
if (!existsSync(join(folder, 'node_modules'))) {
  run('npm', ['ci', '--ignore-scripts'], { cwd: folder, shell: process.platform === 'win32' })
}
installBrowsers(['chromium'])
run(process.execPath, ['--import', 'tsx', 'scripts/build.ts'])
runPackage('typescript/bin/tsc', ['-p', 'bench'])
run(process.execPath, ['--import', 'tsx', 'bench/main.ts', ...process.argv.slice(2)], { stdio: 'inherit' })
