import type { ParseArgsConfig } from 'node:util'

export type Flags = Record<string, string | boolean | undefined>

export interface Command {
  /** What follows the command's name, such as `FILE [--port N]`. */
  usage: string
  summary: string
  /** How many arguments that are not flags it takes: `[least, most]`. */
  arity: [number, number]
  flags?: Record<string, NonNullable<ParseArgsConfig['options']>[string] & { help: string }>
  run(args: string[], flags: Flags): Promise<void>
}

/** The command line itself is wrong. It exits with 2; any other failure, with 1. */
export class UsageError extends Error {}

export function wholeNumber(flags: Flags, name: string, most: number): number | undefined {
  const text = flags[name]
  if (text === undefined) return undefined
  if (/^\d+$/.test(String(text)) && Number(text) <= most) return Number(text)
  throw new UsageError(`--${name} must be a whole number from 0 to ${most}, but is "${text}".`)
}

export function oneOf<const T extends string>(flags: Flags, name: string, known: T[]): T | undefined {
  const text = flags[name]
  if (text === undefined || known.includes(text as T)) return text as T | undefined
  throw new UsageError(`--${name} must be one of ${known.join(', ')}, but is "${text}".`)
}

/** The flags of every command that seeds rows. */
export const SEED_FLAGS = {
  seed: { type: 'string', help: "The seed, in place of the schema's." },
  rows: { type: 'string', help: 'Rows for a table that states no count. Default: 10.' },
} as const

export const seedOptions = (flags: Flags) => ({
  seed: flags.seed?.toString(),
  rows: wholeNumber(flags, 'rows', 2_000_000),
})
