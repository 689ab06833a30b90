import { readFile } from 'node:fs/promises'
import { createServer, type RequestListener, type Server, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname, join, sep } from 'node:path'

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.png': 'image/png',
}

export const contentType = (path: string): string => TYPES[extname(path) || '.html'] ?? 'text/plain'

/** Sends the file at `path` under `folder`. False if there is none. */
export async function sendFile(folder: string, path: string, response: ServerResponse): Promise<boolean> {
  try {
    const file = join(folder, decodeURIComponent(path), path.endsWith('/') ? 'index.html' : '')
    if (!file.startsWith(join(folder, sep))) return false
    const body = await readFile(file)
    response.writeHead(200, { 'Content-Type': contentType(file), 'Cache-Control': 'no-cache' }).end(body)
    return true
  } catch {
    return false
  }
}

/** Listens on loopback. Port 0 takes a free one. */
export function listen(listener: RequestListener, port = 0): Promise<{ server: Server; port: number }> {
  const server = createServer(listener)
  return new Promise((resolve, reject) => {
    server.once('error', reject)
    server.listen(port, '127.0.0.1', () => resolve({ server, port: (server.address() as AddressInfo).port }))
  })
}
