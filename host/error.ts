export interface Problem {
  /** Such as `tables[1].columns[0].type`, or `line 3, column 7`. */
  place: string
  message: string
  fix: string
}

export interface Details {
  message?: string
  code?: string
  status?: number
  problems?: Problem[]
  errors?: { field: string; message: string }[]
}

/** What `initialize` and the handle reject with. */
export class TableMockError extends Error {
  override name = 'TableMockError'
  /** `invalid_source`, or the code of an HTTP error body. */
  code: string
  /** The HTTP status, where a request was refused. */
  status: number | undefined
  /** Everything that is wrong with a source, the options or an import. */
  problems: Problem[]
  /** The fields that a write was refused for. */
  errors: { field: string; message: string }[]

  constructor({ message, code, status, problems = [], errors = [] }: Details) {
    const lines = problems.map((problem) => `\n  ${problem.place}: ${problem.message} ${problem.fix}`)
    super(
      message ?? `tablemock found ${lines.length} problem${lines.length === 1 ? '' : 's'}:${lines.join('')}`,
    )
    this.code = code ?? (problems.length > 0 ? 'invalid_source' : 'internal')
    this.status = status
    this.problems = problems
    this.errors = errors
  }
}

export const problem = (place: string, message: string, fix: string): TableMockError =>
  new TableMockError({ problems: [{ place, message, fix }] })

/** The parts of anything thrown that can be posted. The engine throws them as JSON text. */
export function detailsOf(thrown: unknown): Details {
  if (typeof thrown === 'string')
    return thrown.startsWith('{"') ? (JSON.parse(thrown) as Details) : { message: thrown }
  const { message = String(thrown), code, status, problems, errors } = Object(thrown) as Details
  const isOurs = (thrown as Error | undefined)?.name === 'TableMockError'
  return isOurs ? { message, code, status, problems, errors } : { message }
}
