import { TableMockError } from '../../host/error.ts'
import { loadTools } from '../tools.ts'
import type { Command } from './command.ts'
import { print, readInput } from './streams.ts'

export const check: Command = {
  usage: 'FILE',
  summary: 'Validate a schema or a data file, and list every problem.',
  arity: [1, 1],
  async run([file = '']) {
    const source = await readInput(file)
    const { problems, warnings, summary } = (await loadTools()).check(source)
    if (problems.length > 0) throw new TableMockError({ problems })
    print({ text: `${summary}\n`, notes: warnings })
  },
}
