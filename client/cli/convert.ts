import { loadTools, type ConvertOptions } from '../tools.ts'
import { oneOf, type Command } from './command.ts'
import { print, readInput } from './streams.ts'

export const convert: Command = {
  usage: 'FILE... [--with-data] [--stats]',
  summary: 'Print a schema made from JSON, CSV, SQL or an outline.',
  arity: [1, Infinity],
  flags: {
    'with-data': { type: 'boolean', help: 'Keep the rows, in place of generating ones like them.' },
    stats: { type: 'boolean', help: "Print each column's types, counts and range, in place of the schema." },
    dates: { type: 'string', help: 'day-first or month-first, where a file does not show which.' },
    decimal: { type: 'string', help: 'point or comma, where a file does not show which.' },
    encoding: { type: 'string', help: 'The code page of a file that is not Unicode. Default: windows-1252.' },
  },
  async run(names, flags) {
    const options: ConvertOptions = {
      withData: flags['with-data'] === true,
      dates: oneOf(flags, 'dates', ['day-first', 'month-first']),
      decimal: oneOf(flags, 'decimal', ['point', 'comma']),
      encoding: flags.encoding?.toString(),
    }
    const files = await Promise.all(names.map(async (name) => ({ name, bytes: await readInput(name) })))
    const tools = await loadTools()
    if (flags.stats) return print(tools.stats(files, options))
    const { schema, notes } = tools.convert(files, options)
    print({ text: schema, notes })
  },
}
