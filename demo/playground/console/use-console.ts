import { useRef, useState } from 'preact/hooks'
import type { Connection } from '../../../client/inspector/connection.ts'
import type { Draft } from './recipes.ts'

export interface Answer {
  /** 0 for a network error. */
  status: number
  statusText: string
  headers: [string, string][]
  body: string
  duration: number
}

export interface ConsoleSession {
  table: string | undefined
  draft: Draft | undefined
  answer: Answer | 'waiting' | undefined
  /** The source that the console last sent a request to by itself. */
  shown: { current: string | undefined }
  setTable(name: string): void
  setDraft(draft: Draft): void
  /** Drops the answer, and the request if it is still under way. */
  clear(): void
  send(draft: Draft): void
}

export const hasBody = ({ method }: Draft): boolean => ['POST', 'PUT', 'PATCH'].includes(method)

export const pathOf = ({ path }: Draft): string => path.trim().replace(/^\/?/, '/')

/** The console's request and answer. It uses the page's own fetch, as an app would. */
export function useConsole(connection: Connection): ConsoleSession {
  const [table, setTable] = useState<string>()
  const [draft, setDraft] = useState<Draft>()
  const [answer, setAnswer] = useState<ConsoleSession['answer']>()
  const shown = useRef<string | undefined>(undefined)
  const underWay = useRef<AbortController | undefined>(undefined)
  const clear = () => {
    underWay.current?.abort()
    setAnswer(undefined)
  }
  const send = async (sent: Draft) => {
    clear()
    const { signal } = (underWay.current = new AbortController())
    setAnswer('waiting')
    const result = await exchange(connection.instance.bases[0] + pathOf(sent), sent, signal)
    if (!signal.aborted) setAnswer(result)
  }
  return { table, draft, answer, shown, setTable, setDraft, clear, send }
}

async function exchange(url: string, draft: Draft, signal: AbortSignal): Promise<Answer> {
  const started = performance.now()
  const content = hasBody(draft) && { headers: { 'Content-Type': 'application/json' }, body: draft.body }
  try {
    const response = await fetch(url, { method: draft.method, signal, ...content })
    const { status, statusText, headers } = response
    const body = await response.text()
    return { status, statusText, headers: [...headers], body, duration: performance.now() - started }
  } catch (error) {
    return {
      status: 0,
      statusText: '',
      headers: [],
      body: String(error),
      duration: performance.now() - started,
    }
  }
}
