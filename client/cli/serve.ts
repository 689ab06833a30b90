import { statSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { NodeInstance } from '../node/instance.ts'
import { readSource } from '../node/read-source.ts'
import type { Options } from '../types/index.ts'
import { SEED_FLAGS, seedOptions, wholeNumber, type Command } from './command.ts'
import { httpListener } from './http-listener.ts'

const USUAL_PORT = 3000
/** fs.watch loses a file that an editor replaces, and fs.watchFile misses a save made while it starts. */
const POLL_MS = 200

function versionOf(file: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(file)
    return `${ino} ${size} ${mtimeMs}`
  } catch {
    return 'unreadable'
  }
}

export const serve: Command = {
  usage: 'FILE [--port N]',
  summary: 'Serve the same API over HTTP on loopback, in memory.',
  arity: [1, 1],
  flags: {
    port: { type: 'string', help: `The port; 0 takes a free one. Default: ${USUAL_PORT}.` },
    cors: { type: 'string', help: 'Origins to allow beside the local ones, separated by commas; or "*".' },
    ...SEED_FLAGS,
    quiet: { type: 'boolean', help: 'Do not print a line for each request.' },
  },
  async run([file = ''], flags) {
    const port = wholeNumber(flags, 'port', 65_535) ?? USUAL_PORT
    const options: Options = { ...seedOptions(flags), log: !flags.quiet }
    const instance = new NodeInstance()
    let loaded = versionOf(file)
    await instance.open(readSource(file), options)
    const origins = String(flags.cors ?? '')
      .split(',')
      .map((origin) => origin.trim().replace(/\/$/, ''))
    const server = createServer(httpListener(instance, origins))
    await new Promise<void>((resolve, reject) => {
      server.once('error', (error) =>
        reject(new Error(`Cannot listen on port ${port} (${error.message}). Choose another with --port.`)),
      )
      server.listen(port, '127.0.0.1', resolve)
    })
    setInterval(() => {
      const saved = versionOf(file)
      if (saved === loaded) return
      loaded = saved
      instance.open(readSource(file), options).then(
        () => console.log(`Reloaded ${file}.`),
        (error: Error) => console.error(`${error.message}\nStill serving the last version that was valid.`),
      )
    }, POLL_MS)
    console.log(`Serving ${file} at http://127.0.0.1:${(server.address() as AddressInfo).port}/api`)
  },
}
