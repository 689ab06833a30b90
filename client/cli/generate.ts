import { loadTools } from '../tools.ts'
import { SEED_FLAGS, seedOptions, type Command } from './command.ts'
import { print, readInput } from './streams.ts'

export const generate: Command = {
  usage: 'FILE [--seed S] [--rows N]',
  summary: 'Print the seeded rows as a data file.',
  arity: [1, 1],
  flags: SEED_FLAGS,
  async run([file = ''], flags) {
    const options = seedOptions(flags)
    const source = await readInput(file)
    print((await loadTools()).generate(source, options))
  },
}
