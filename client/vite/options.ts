import { problem } from '../../host/error.ts'
import type { PluginOptions } from '../types/vite.ts'

const NAMES = ['source', 'options', 'build']

export function checkOptions(given: PluginOptions): void {
  if (typeof given !== 'object' || given === null)
    throw problem(
      'tablemock()',
      `${given} is not an object.`,
      "Write tablemock({ source: './schema.json' }).",
    )
  const unknown = Object.keys(given).find((name) => !NAMES.includes(name))
  if (unknown) {
    throw problem(
      `tablemock({ ${unknown} })`,
      `The plugin takes ${NAMES.join(', ')}.`,
      'Put the options of initialize under "options".',
    )
  }
  if (given.build !== undefined && typeof given.build !== 'boolean')
    throw problem(
      'tablemock({ build })',
      `${JSON.stringify(given.build)} is not valid.`,
      'Use true or false.',
    )
  if (given.options !== undefined && given.source === undefined)
    throw problem(
      'tablemock({ options })',
      'There is no source.',
      'Add one, or pass the options to initialize.',
    )
  const stranded = findStranded(given.options, 'options')
  if (stranded) {
    throw problem(
      stranded,
      "Functions and bytes cannot pass from Vite's config to the page.",
      "Make the options a module's default export, and give its path: options: './mock/options.ts'.",
    )
  }
}

/** The place of the first value that JSON would lose. */
function findStranded(value: unknown, place: string): string | undefined {
  const isBytes = ArrayBuffer.isView(value) || value instanceof ArrayBuffer || value instanceof Blob
  if (typeof value === 'function' || isBytes) return place
  if (typeof value !== 'object' || value === null) return undefined
  return Object.entries(value)
    .map(([key, inner]) => findStranded(inner, Array.isArray(value) ? `${place}[${key}]` : `${place}.${key}`))
    .find(Boolean)
}
