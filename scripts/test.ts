// Runs every check, or the stages named on the command line.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { installBrowsers } from './browsers.ts'
import { findOnPath, output, root, run, runPackage } from './shell.ts'
import { wasmToolchain } from './toolchain.ts'

const DENY = ['--', '-D', 'warnings']

function testFolder(folder: string): void {
  const files = readdirSync(join(root, folder)).filter((file) => file.endsWith('.test.js'))
  const flags = ['--import', 'tsx', '--test', '--test-concurrency=1', '--test-reporter=spec']
  run(process.execPath, [...flags, ...files.map((file) => join(folder, file))], { stdio: 'inherit' })
}

const stages: Record<string, () => void> = {
  build: () => run(process.execPath, ['--import', 'tsx', 'scripts/build.ts']),
  lint() {
    const hasTools = output('cargo', ['fmt', '--version']) && output('cargo', ['clippy', '--version'])
    if (!hasTools && findOnPath('rustup')) run('rustup', ['component', 'add', 'rustfmt', 'clippy'])
    run('cargo', ['fmt', '--all', '--check'])
    run('cargo', ['clippy', '--locked', '--workspace', '--all-targets', '--all-features', ...DENY])
    for (const feature of ['browser', 'tools'])
      wasmToolchain().cargo('clippy', ['--features', feature, ...DENY])
    runPackage('prettier/bin/prettier.cjs', ['--check', '--log-level=warn', '.'])
    runPackage('oxlint/bin/oxlint', ['--deny-warnings'])
    for (const project of ['.', 'worker']) runPackage('typescript/bin/tsc', ['-p', project])
  },
  native: () => run('cargo', ['test', '--locked', '--features', 'convert'], { stdio: 'inherit' }),
  node: () => testFolder('tests/node'),
  browser() {
    installBrowsers(['chromium', 'firefox', 'webkit'])
    testFolder('tests/browser')
  },
  package() {
    installBrowsers(['chromium'])
    testFolder('tests/package')
  },
}

const asked = process.argv.slice(2)
for (const name of asked.length > 0 ? asked : Object.keys(stages)) {
  const stage = stages[name]
  if (!stage)
    throw new Error(`There is no stage "${name}". The stages are: ${Object.keys(stages).join(', ')}.`)
  console.log(`\n== ${name}`)
  stage()
}
