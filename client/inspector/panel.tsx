import { useLayoutEffect, useRef } from 'preact/hooks'
import type { Connection } from './connection.ts'
import { formatCount } from './format.ts'
import { useConnection, useRemembered } from './hooks.ts'
import { IconButton, Logo } from './parts/icon.tsx'
import { Conditions } from './views/conditions.tsx'
import { Workspace } from './workspace.tsx'

const LAUNCHER_STEP_PX = 48

/** The button in the page's corner, and the panel that it opens. `position` stacks those of several APIs. */
export function Panel({ connection, position }: { connection: Connection; position: number }) {
  useConnection(connection)
  const [base] = connection.instance.bases
  const [size, setSize] = useRemembered<'closed' | 'docked' | 'full'>(`panel ${base}`, 'closed')
  const [view, setView] = useRemembered<string>(`view ${base}`, 'data')
  const root = useRef<HTMLElement>(null)
  const takesFocus = useRef(false)
  const isOpen = size !== 'closed'
  const toggle = () => {
    takesFocus.current = true
    setSize(isOpen ? 'closed' : 'docked')
  }
  // A panel that opens by itself after a reload leaves the focus to the app.
  useLayoutEffect(() => {
    if (takesFocus.current)
      root.current?.querySelector<HTMLElement>('.launcher, [aria-selected=true]')?.focus()
  }, [isOpen])

  return (
    <aside class="tablemock" aria-label={`tablemock inspector for ${base}`} lang="en" dir="ltr" ref={root}>
      {isOpen ? (
        <div class={`panel ${size}`} onKeyDown={(event) => event.key === 'Escape' && toggle()}>
          <Workspace
            connection={connection}
            view={view}
            onView={setView}
            brand={
              <span class="brand">
                <Logo />
                tablemock
              </span>
            }
            actions={
              <>
                <IconButton
                  icon={size === 'full' ? 'shrink' : 'grow'}
                  label={size === 'full' ? 'Dock the inspector' : 'Enlarge the inspector'}
                  onClick={() => setSize(size === 'full' ? 'docked' : 'full')}
                />
                <IconButton icon="close" label="Close the inspector" onClick={toggle} />
              </>
            }
          />
        </div>
      ) : (
        <button
          class="launcher"
          style={{ marginBottom: `${position * LAUNCHER_STEP_PX}px` }}
          onClick={toggle}
        >
          <Logo />
          <span class="unseen">Open the inspector of</span> tablemock
          <Summary connection={connection} />
        </button>
      )}
    </aside>
  )
}

function Summary({ connection }: { connection: Connection }) {
  const { failure, progress, requestCount } = connection
  if (failure) return <span class="badge bad">Not started</span>
  if (progress)
    return (
      <span class="badge good">Seeding {Math.floor((100 * progress.done) / (progress.total || 1))}%</span>
    )
  return (
    <>
      <Conditions connection={connection} />
      {requestCount > 0 && (
        <span class="badge">
          {formatCount(requestCount)}
          <span class="unseen"> requests</span>
        </span>
      )}
    </>
  )
}
