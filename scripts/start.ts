// Builds the playground and serves it on loopback.
import type { RequestListener } from 'node:http'
import { listen, sendFile } from './static-server.ts'

const USUAL_PORT = 4747

function fail(message: string): never {
  console.error(message)
  process.exit(1)
}

const asked = process.env.PORT || undefined
if (asked !== undefined && !(/^\d+$/.test(asked) && Number(asked) <= 65_535))
  fail(`PORT is "${asked}". Use a number from 0 to 65535, or leave it out.`)

const { folder } = await import('./playground.ts')

const serve: RequestListener = async ({ url = '/' }, response) => {
  if (!(await sendFile(folder, url.replace(/\?.*/, ''), response)))
    response.writeHead(404).end('No such file')
}

const { port } = await listen(serve, Number(asked ?? USUAL_PORT)).catch((error: Error) =>
  asked === undefined
    ? listen(serve)
    : fail(`Cannot listen on port ${asked} (${error.message}). Set another PORT, or leave it out.`),
)
console.log(`\nThe playground is at http://127.0.0.1:${port}/ (Ctrl+C stops it).`)
