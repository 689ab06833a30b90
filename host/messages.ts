// Calls between a page and the service worker.
import { detailsOf, TableMockError, type Details } from './error.ts'
import type {
  Bytes,
  Call,
  Command,
  Config,
  HandlerCall,
  Notice,
  Opened,
  Opening,
  Reply,
  Spec,
} from './protocol.ts'

/** One `initialize` in a page, as the worker knows it. */
export interface Mount {
  id: number
  bases: string[]
  paused: boolean
  /** Left out where the engine runs in the page, and the worker only relays. */
  spec?: Spec
}

export interface Greeting {
  version: string
  /** The lock that the page holds for as long as it lives. */
  lock: string
  /** Whether the script was imported by the app's own service worker. */
  embedded: boolean
  /** The base URLs that the worker knows even on a cold start. */
  bases: string[]
  offline: boolean
  /** The URL of tablemock-sw.js. */
  script: string
}

export interface WorkerApi {
  /** Its name and the `version` in its answer stay the same in every release. */
  greet(): Greeting
  claim(): void
  seesLock(): boolean
  /** Whether the call with this number has arrived and not been answered. */
  isWorkingOn(ticket: number): boolean
  mount(mount: Mount): void
  unmount(id: number): void
  open(mount: Required<Mount>, opening: Opening): Opened
  configure(id: number, config: Config): void
  run(id: number, command: Command, data?: Bytes, seed?: string): string
  answer(id: number, call: Call): Reply
  network(call: Call): Reply
  /** Caches the app's files, `page` being the document. */
  keep(urls: string[], page: string): void
}

export interface PageApi {
  /** What an earlier run of the worker knew: the APIs, and the writes that it never answered. */
  recall(): { mounts: Mount[]; writes: number[] }
  noteWrite(mark: number, isUnderWay: boolean): void
  notify(id: number, notice: Notice): void
  handle(id: number, call: HandlerCall): Reply
  answer(id: number, call: Call): Reply
}

type Api<T> = Record<keyof T, (...args: never[]) => unknown>
export type Args<T extends Api<T>, K extends keyof T> = Parameters<T[K]>
export type Result<T extends Api<T>, K extends keyof T> = Promise<ReturnType<T[K]>>
export type Served<T extends Api<T>> = {
  [K in keyof T]: (...args: Args<T, K>) => Result<T, K> | ReturnType<T[K]>
}

export interface Message {
  tablemock: string
  args: unknown[]
  ticket?: number
}

/** Brings a port for calls that need no answer. It is direct, where a client's messages pass through the browser. */
export const LINE = 'line'

interface Target {
  postMessage(message: unknown, transfer: Transferable[]): void
}

export const isMessage = (data: unknown): data is Message =>
  typeof (data as Message | null)?.tablemock === 'string'

/** Posts a call, and settles with its answer. It stays pending if the other side goes away. */
export function send<T>(target: Target, message: Message): Promise<T> {
  const { port1, port2 } = new MessageChannel()
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }: MessageEvent<{ value: T; error?: Details }>) => {
      port1.close()
      if (data.error) reject(new TableMockError(data.error))
      else resolve(data.value)
    }
    target.postMessage(message, [port2])
  })
}

/** Runs a call on `api`, and answers on `port` if the caller sent one. */
export async function receive(api: object, { tablemock, args }: Message, port?: MessagePort): Promise<void> {
  try {
    const method = (api as Record<string, (...args: unknown[]) => unknown>)[tablemock]
    const value = await method?.(...args)
    port?.postMessage({ value })
  } catch (thrown) {
    port?.postMessage({ error: detailsOf(thrown) })
  }
}
