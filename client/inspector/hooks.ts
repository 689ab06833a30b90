import { useEffect, useLayoutEffect, useReducer, useRef, useState } from 'preact/hooks'
import type { Details } from '../../host/error.ts'
import type { Connection } from './connection.ts'

/** Draws the component again whenever the connection has news. */
export function useConnection(connection: Connection | undefined): void {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0)
  useLayoutEffect(() => connection?.subscribe(redraw), [connection])
}

export interface Loaded<T> {
  value?: T
  error?: Details
}

/** Loads again when `inputs` change, one load at a time. The last result stays until the next is here. */
export function useLoaded<T>(load: () => Promise<T>, inputs: unknown[]): Loaded<T> {
  const [loaded, setLoaded] = useState<Loaded<T>>({})
  const queue = useRef<Promise<void>>(Promise.resolve())
  useEffect(() => {
    let isWanted = true
    queue.current = queue.current.then(async () => {
      if (!isWanted) return
      try {
        setLoaded({ value: await load() })
      } catch (error) {
        if (isWanted) setLoaded({ error: error as Details })
      }
    })
    return () => void (isWanted = false)
  }, inputs)
  return loaded
}

export interface Action {
  isBusy: boolean
  error?: Details
  /** What the last run said of its success. */
  notice?: string
  /** Does nothing while the run before it is under way, as after a double click. */
  run(work: () => Promise<string | void>): void
}

/** The state of something that a button starts, and that can fail. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false })
  const isRunning = useRef(false)
  const run: Action['run'] = async (work) => {
    if (isRunning.current) return
    isRunning.current = true
    setState({ isBusy: true })
    try {
      setState({ isBusy: false, notice: (await work()) ?? undefined })
    } catch (error) {
      setState({ isBusy: false, error: error as Details })
    }
    isRunning.current = false
  }
  return { ...state, run }
}

/** State that outlives a reload of this tab, where the page may use sessionStorage. */
export function useRemembered<T extends string>(name: string, initial: T): [T, (value: T) => void] {
  const key = `tablemock ${name}`
  const [value, setValue] = useState(() => {
    try {
      return (sessionStorage.getItem(key) as T | null) ?? initial
    } catch {
      return initial
    }
  })
  const remember = (next: T) => {
    setValue(next)
    try {
      sessionStorage.setItem(key, next)
    } catch {
      // It then lasts until the reload.
    }
  }
  return [value, remember]
}
