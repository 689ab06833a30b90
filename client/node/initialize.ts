import { ClientRequestInterceptor } from '@mswjs/interceptors/ClientRequest'
import { createHandle } from '../handle.ts'
import { claim, intercept, intercepting, release } from '../intercept.ts'
import type { Api, Options, Source } from '../types/index.ts'
import { NodeInstance } from './instance.ts'
import { readSource } from './read-source.ts'

/** Catches `http.request`, which axios uses in Node. */
let interceptor: ClientRequestInterceptor | undefined

/** Each call makes a database of its own, and takes over interception from the last one at its `baseUrl`. */
export async function initialize(source: Source, options?: Options): Promise<Api> {
  const instance = new NodeInstance(typeof options?.baseUrl === 'string' ? options.baseUrl : undefined)
  const replaced = intercepting().filter((other) => other.bases[0] === instance.bases[0])
  const stop = () => {
    const stopped = instance.stop()
    if (intercepting().length === 0) interceptor = void interceptor?.dispose()
    return stopped
  }
  intercept(instance)
  interceptor ??= interceptHttp()
  try {
    await instance.open(readSource(source), options ?? {})
  } catch (error) {
    await stop()
    throw error
  }
  replaced.forEach(release)
  return createHandle(instance, stop)
}

function interceptHttp(): ClientRequestInterceptor {
  const http = new ClientRequestInterceptor()
  http.on('request', async ({ request, controller }) => {
    await claim(request.url)?.instance.pending
    const found = claim(request.url)
    if (!found?.instance.isAnswering) return
    await found.instance.fetch(request, found.location).then(
      (response) => controller.respondWith(response),
      (error: Error) => controller.errorWith(error),
    )
  })
  http.apply()
  return http
}
