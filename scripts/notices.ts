// The licences of the code that is compiled or bundled into dist/, which they ask to have passed on.
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { output, root } from './shell.ts'

interface Crate {
  name: string
  version: string
  license: string | null
  manifest_path: string
}

interface Library {
  title: string
  folder: string
}

function crates(): Library[] {
  const cargo = (...args: string[]) =>
    output('cargo', [...args, '--locked', '--all-features'], { maxBuffer: 1 << 26 }) ?? ''
  const target = 'wasm32-unknown-unknown'
  const linked = cargo(
    'tree',
    '-p',
    'tablemock',
    '--target',
    target,
    '--edges',
    'normal,no-proc-macro',
    '--prefix',
    'none',
  )
  const { packages } = JSON.parse(cargo('metadata', '--format-version=1', '--filter-platform', target)) as {
    packages: Crate[]
  }
  return packages
    .filter(({ name, version }) => `${linked}\n`.replaceAll(' (*)', '').includes(`\n${name} v${version}\n`))
    .map((crate) => ({ title: `${crate.name} (${crate.license})`, folder: dirname(crate.manifest_path) }))
}

function npmPackages(inputs: string[]): Library[] {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []))
  return [...folders].toSorted().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8')) as Crate
    return { title: `${name} (${license})`, folder: join(root, folder) }
  })
}

/** MIT where a library offers the choice. */
function licenceText(folder: string): string {
  const files = readdirSync(folder).filter(
    (file) => /^(licen[cs]e|copying|notice)/i.test(file) && statSync(join(folder, file)).isFile(),
  )
  const chosen = files.some((file) => /mit/i.test(file))
    ? files.filter((file) => !/apache/i.test(file))
    : files
  return chosen.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n')
}

/** `inputs` are the files that went into the JavaScript bundles. */
export function notices(inputs: string[]): string {
  const byText = new Map<string, string[]>()
  for (const { title, folder } of [...crates(), ...npmPackages(inputs)]) {
    const text = licenceText(folder) || 'These packages name their licence, and ship no text of it.'
    byText.set(text, [...(byText.get(text) ?? []), title])
  }
  return [...byText]
    .map(([text, titles]) => `${titles.join('\n')}\n\n${text}\n`)
    .join(`\n${'-'.repeat(80)}\n\n`)
}
