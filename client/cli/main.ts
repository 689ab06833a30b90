#!/usr/bin/env node
import { parseArgs } from 'node:util'
import { VERSION } from '../../host/protocol.ts'
import { check } from './check.ts'
import { UsageError, type Command, type Flags } from './command.ts'
import { convert } from './convert.ts'
import { exportCommand } from './export.ts'
import { generate } from './generate.ts'
import { init } from './init.ts'
import { serve } from './serve.ts'

const COMMANDS = new Map<string, Command>(
  Object.entries({ init, check, generate, convert, export: exportCommand, serve }),
)

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length))
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n')
}

function overview(): string {
  const commands = columns([...COMMANDS].map(([name, { summary }]) => [name, summary]))
  return `Usage: tablemock COMMAND [options]\n\n${commands}\n\nRun "tablemock COMMAND --help" for more, or "tablemock --version".`
}

function help(name: string, { usage, summary, flags = {} }: Command): string {
  const rows = Object.entries(flags).map(([flag, option]): [string, string] => [`--${flag}`, option.help])
  return [`Usage: tablemock ${name} ${usage}`, summary, ...(rows.length > 0 ? [columns(rows)] : [])].join(
    '\n\n',
  )
}

function parse(command: Command, args: string[]) {
  try {
    return parseArgs({
      args,
      allowPositionals: true,
      options: { ...command.flags, help: { type: 'boolean', short: 'h' } },
    })
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/\. To specify a positional.*/s, '.'))
  }
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === '--version' || name === '-v') return console.log(VERSION)
  if (name === '--help' || name === '-h' || name === 'help') return console.log(overview())
  const command = COMMANDS.get(name ?? '')
  if (!name || !command)
    throw new UsageError(`${name ? `Unknown command "${name}".` : 'Name a command.'}\n\n${overview()}`)
  try {
    const { values, positionals } = parse(command, args)
    if (values.help) return console.log(help(name, command))
    const [least, most] = command.arity
    if (positionals.length < least) throw new UsageError('An argument is missing.')
    if (positionals.length > most) throw new UsageError(`Unexpected argument "${positionals[most]}".`)
    await command.run(positionals, values as Flags)
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${error.message}\n\n${help(name, command)}`) : error
  }
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1))

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message)
  process.exitCode = error instanceof UsageError ? 2 : 1
})
