import { useState } from 'preact/hooks'
import type { Catalog } from '../../client/inspector/catalog.ts'
import type { Connection } from '../../client/inspector/connection.ts'
import { useConnection } from '../../client/inspector/hooks.ts'
import { Empty, Loading } from '../../client/inspector/parts/states.tsx'
import { Workspace, type View } from '../../client/inspector/workspace.tsx'
import { Charts, isSeries } from './charts.tsx'
import { Console } from './console/console.tsx'
import { useConsole } from './console/use-console.ts'
import type { Example } from './examples.ts'
import type { Run } from './runner.ts'
import { Setup } from './setup.tsx'

interface Props {
  connection: Connection | undefined
  example: Example
  /** The last source of this example that had no problems. */
  json: string | undefined
  run: Run | undefined
}

export function ApiPane({ connection, example, json, run }: Props) {
  useConnection(connection)
  return (
    <section class="pane api" aria-label="Live API">
      {connection && json ? (
        <LiveApi connection={connection} json={json} firstView={example.view} />
      ) : !run || connection?.progress ? (
        <Loading progress={connection?.progress} />
      ) : run.problems.length > 0 ? (
        <Empty icon="alert" title="Not running yet">
          The API starts as soon as the source has no problems.
        </Empty>
      ) : (
        <Empty icon="table" title="Your API appears here">
          Paste into the editor, or drop a file anywhere. Nothing leaves this device.
        </Empty>
      )}
    </section>
  )
}

function LiveApi({
  connection,
  json,
  firstView,
}: {
  connection: Connection
  json: string
  firstView: string
}) {
  const [view, setView] = useState(firstView)
  // Held here, so that a request and its answer are still there after a look at another tab.
  const session = useConsole(connection)
  const arrange = (inspectorViews: View[], catalog?: Catalog): View[] => {
    const series = catalog?.tables.filter(isSeries) ?? []
    const chart = {
      id: 'chart',
      label: 'Chart',
      draw: () => <Charts connection={connection} tables={series} />,
    }
    return [
      {
        id: 'console',
        label: 'Console',
        draw: (known) => <Console connection={connection} catalog={known} session={session} json={json} />,
      },
      ...(series.length > 0 ? [chart] : []),
      ...inspectorViews,
      { id: 'setup', label: 'Use in your app', draw: (known) => <Setup catalog={known} json={json} /> },
    ]
  }
  return <Workspace connection={connection} view={view} onView={setView} arrange={arrange} />
}
