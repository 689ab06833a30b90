import { loadTools } from '../tools.ts'
import { oneOf, SEED_FLAGS, seedOptions, UsageError, type Command } from './command.ts'
import { print, readInput } from './streams.ts'

const FORMAT_OF_FLAG = { dialect: 'sql', table: 'csv', responses: 'openapi' }

export const exportCommand: Command = {
  usage: 'FILE --format ts|openapi|sql|csv',
  summary: 'Print types, an OpenAPI document, SQL with the rows, or one table as CSV.',
  arity: [1, 1],
  flags: {
    format: { type: 'string', help: 'ts, openapi, sql or csv.' },
    dialect: { type: 'string', help: 'For sql: postgres or sqlite. Default: postgres.' },
    table: { type: 'string', help: 'For csv: the table, unless there is only one.' },
    responses: { type: 'string', help: 'For openapi: plain or envelope. Default: as the file is served.' },
    data: { type: 'string', help: 'A file of rows that api.export() saved, in place of the seeded ones.' },
    ...SEED_FLAGS,
  },
  async run([file = ''], flags) {
    const format = oneOf(flags, 'format', ['ts', 'openapi', 'sql', 'csv'])
    if (!format) throw new UsageError('--format is missing.')
    for (const [flag, only] of Object.entries(FORMAT_OF_FLAG)) {
      if (flags[flag] !== undefined && format !== only)
        throw new UsageError(`--${flag} goes with --format ${only}, not ${format}.`)
    }
    const options = {
      ...seedOptions(flags),
      format,
      dialect: oneOf(flags, 'dialect', ['postgres', 'sqlite']),
      responses: oneOf(flags, 'responses', ['plain', 'envelope']),
      table: flags.table?.toString(),
    }
    const source = await readInput(file)
    const data = flags.data === undefined ? undefined : await readInput(String(flags.data))
    print((await loadTools()).export(source, { ...options, data }))
  },
}
