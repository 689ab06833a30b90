import { createHandle } from '../handle.ts'
import { intercept, intercepting, release } from '../intercept.ts'
import type { Api, Options, Source } from '../types/index.ts'
import { NodeInstance } from './instance.ts'
import { interceptHttp, releaseHttp } from './intercept-http.ts'
import { readSource } from './read-source.ts'

/** Each call makes a database of its own, and takes over interception from the last one at its `baseUrl`. */
export async function initialize(source: Source, options?: Options): Promise<Api> {
  const instance = new NodeInstance(typeof options?.baseUrl === 'string' ? options.baseUrl : undefined)
  const replaced = intercepting().filter((other) => other.bases[0] === instance.bases[0])
  const stop = () => {
    const stopped = instance.stop()
    if (intercepting().length === 0) releaseHttp()
    return stopped
  }
  intercept(instance)
  interceptHttp()
  try {
    await instance.open(readSource(source), options ?? {})
  } catch (error) {
    await stop()
    throw error
  }
  replaced.forEach(release)
  return createHandle(instance, stop)
}
