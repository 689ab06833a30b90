import { buffer } from 'node:stream/consumers'
import { readSource } from '../node/read-source.ts'
import type { Output } from '../tools.ts'

/** A file's bytes; `-` is standard input. */
export const readInput = (name: string): Promise<Uint8Array> =>
  name === '-' ? buffer(process.stdin) : readSource(name)

/** The result goes to stdout, so that it can be piped; the notes, to stderr. */
export function print({ text, notes }: Output): void {
  process.stdout.write(text)
  for (const note of notes) console.error(note)
}
