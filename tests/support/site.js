import { join } from 'node:path'
import { root } from '../../scripts/shell.ts'
import { contentType, listen, sendFile } from '../../scripts/static-server.ts'

export const html = (body = '', head = '<script src="/tablemock.js"></script>') =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test</title><link rel="icon" href="data:,">${head}<body>${body}`

/**
 * A static file server on a port of its own, and so with storage of its own. `files` maps a path to text, bytes,
 * a JSON value, a request listener, or null for a 404. Other paths come from `folder`, which is dist/.
 */
export async function serveSite(files = {}, { folder = join(root, 'dist'), headers = {}, port } = {}) {
  const site = {
    files: folder.endsWith(join(root, 'dist')) ? { '/': html(), ...files } : { ...files },
    requests: [],
  }
  const listening = await listen(async (request, response) => {
    const path = request.url.split('?')[0]
    const file = site.files[path]
    site.requests.push(`${request.method} ${request.url}`)
    for (const [name, value] of Object.entries({ 'Cache-Control': 'no-store', ...headers }))
      response.setHeader(name, value)
    if (typeof file === 'function') return file(request, response)
    if (file != null) {
      const body = typeof file === 'string' || file instanceof Uint8Array ? file : JSON.stringify(file)
      return response.writeHead(200, { 'Content-Type': contentType(path) }).end(body)
    }
    if (file === null || !(await sendFile(folder, path, response)))
      response.writeHead(404).end('No such file')
  }, port)
  return Object.assign(site, {
    port: listening.port,
    url: `http://127.0.0.1:${listening.port}`,
    apiRequests: () => site.requests.filter((line) => /\/api(\/|$)/.test(line)),
    close() {
      listening.server.closeAllConnections()
      return new Promise((resolve) => listening.server.close(resolve))
    },
  })
}
