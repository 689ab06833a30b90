import type { ComponentChildren } from 'preact'
import { useId, useRef, useState } from 'preact/hooks'
import type { Catalog } from './catalog.ts'
import type { Connection } from './connection.ts'
import { DataView, type Place } from './data/data-view.tsx'
import { useConnection, useLoaded } from './hooks.ts'
import { Failure, Loading } from './parts/states.tsx'
import { Tabs } from './parts/tabs.tsx'
import { Conditions } from './views/conditions.tsx'
import { Controls } from './views/controls.tsx'
import { Diagram } from './views/diagram.tsx'
import { RequestLog } from './views/request-log.tsx'

export interface View {
  id: string
  label: string
  count?: number
  draw(catalog: Catalog): ComponentChildren
}

interface Props {
  connection: Connection
  view: string
  onView(id: string): void
  /** Lets the playground put its own views among the inspector's. */
  arrange?(views: View[], catalog?: Catalog): View[]
  brand?: ComponentChildren
  actions?: ComponentChildren
}

/** The tabs, and the view of the one that is selected. */
export function Workspace({ connection, view, onView, arrange = (views) => views, brand, actions }: Props) {
  useConnection(connection)
  const id = useId()
  const body = useRef<HTMLDivElement>(null)
  const { value: catalog, error } = useLoaded(() => connection.describe(), [connection.revision])
  const [place, setPlace] = useState<Place>()
  const visit = (name: string) => {
    setPlace({ name })
    onView('data')
    // The button that was pressed goes with its view.
    body.current?.focus()
  }
  const views = arrange(
    [
      {
        id: 'data',
        label: 'Data',
        draw: (known) => (
          <DataView connection={connection} catalog={known} place={place} onPlace={setPlace} />
        ),
      },
      {
        id: 'requests',
        label: 'Requests',
        count: connection.requestCount,
        draw: () => <RequestLog connection={connection} />,
      },
      { id: 'diagram', label: 'Diagram', draw: (known) => <Diagram catalog={known} onVisit={visit} /> },
      { id: 'controls', label: 'Controls', draw: () => <Controls connection={connection} /> },
    ],
    catalog,
  )
  const current = views.find((one) => one.id === view) ?? (views[0] as View)
  const failure = connection.failure ?? error

  return (
    <div class="workspace">
      <div class="bar">
        {brand}
        <Tabs id={id} tabs={views} selected={current.id} onSelect={onView} />
        <Conditions connection={connection} />
        {actions && <div class="bar-actions">{actions}</div>}
      </div>
      <div
        class="view"
        id={id}
        role="tabpanel"
        aria-labelledby={`${id}-${current.id}`}
        tabIndex={-1}
        ref={body}
      >
        {failure ? (
          <Failure title="The API is not running" error={failure} />
        ) : (
          catalog && current.draw(catalog)
        )}
        {(connection.progress || !(failure || catalog)) && <Loading progress={connection.progress} />}
      </div>
    </div>
  )
}
