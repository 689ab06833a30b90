import { useEffect, useState } from 'preact/hooks'
import type { Connection } from '../../client/inspector/connection.ts'
import { useConnection, useLoaded } from '../../client/inspector/hooks.ts'
import { Logo } from '../../client/inspector/parts/icon.tsx'
import { lazyTools } from './source.ts'

export function Header({ connection, hasRun }: { connection: Connection | undefined; hasRun: boolean }) {
  useConnection(connection)
  const isOnline = useOnline()
  const { isRunning = false, mode } = connection?.instance ?? {}
  const hasWorker = hasRun && isRunning && mode === 'worker'
  // Loading the converters puts the last of the site's files into the worker's cache.
  const { value: isKept } = useLoaded(async () => hasWorker && Boolean(await lazyTools()), [hasWorker])
  const status = !isRunning
    ? 'Not running'
    : mode === 'page'
      ? 'Running in the page'
      : !isKept
        ? 'Running'
        : isOnline
          ? 'Ready to work offline'
          : 'Offline, and running'
  return (
    <header>
      <div class="masthead">
        <span class="brand">
          <Logo />
          tablemock <span class="muted">playground</span>
        </span>
        <span class={isRunning ? 'health up' : 'health'} role="status">
          {hasRun ? status : 'Starting'}
        </span>
      </div>
      <div class="pitch">
        <h1>
          A backend that lives <em>in your browser.</em>
        </h1>
        <p>
          Describe your tables and get a REST API, with believable rows that survive a reload. There is no
          server behind this page.
        </p>
      </div>
    </header>
  )
}

function useOnline(): boolean {
  const [isOnline, setOnline] = useState(navigator.onLine)
  useEffect(() => {
    const done = new AbortController()
    for (const type of ['online', 'offline'])
      addEventListener(type, () => setOnline(navigator.onLine), { signal: done.signal })
    return () => done.abort()
  }, [])
  return isOnline
}
