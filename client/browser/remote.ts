import type { Backend } from '../../host/protocol.ts'
import { toResponse } from '../../host/wire.ts'
import type { Link } from './link.ts'

/** The engine in the service worker. `link` is asked each time, since the worker can be replaced. */
export function remoteBackend(link: () => Link, id: number, bases: string[]): Backend {
  return {
    open: (spec, opening) => link().retry('open', { id, bases, paused: spec.config.paused, spec }, opening),
    configure: (config) => link().retry('configure', id, config),
    run: (...command) => link().retry('run', id, ...command),
    answer: async (call) =>
      toResponse(await link()[call.method === 'GET' ? 'retry' : 'call']('answer', id, call)),
    close: () => link().retry('unmount', id),
  }
}
