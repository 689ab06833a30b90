import { useEffect, useMemo, useState } from 'preact/hooks'
import type { Connection } from '../../client/inspector/connection.ts'
import { useAction } from '../../client/inspector/hooks.ts'
import { Confirm } from '../../client/inspector/parts/dialog.tsx'
import { ApiPane } from './api-pane.tsx'
import { DropZone } from './drop-zone.tsx'
import { SourcePane } from './editor/source-pane.tsx'
import { EXAMPLES, OWN, type Example } from './examples.ts'
import { Header } from './header.tsx'
import { Runner, type Run } from './runner.ts'
import { recall, save } from './saved.ts'
import { readFiles, type Converted } from './source.ts'

const TYPING_PAUSE_MS = 450

interface Draft {
  example: Example
  text: string
  /** Typed text waits for a pause before it runs. */
  isTyped?: boolean
  /** Too large for localStorage, or that is blocked. */
  isUnsaved?: boolean
  /** What the converters said when they made this text. */
  notes?: string[]
}

const draftOf = (example: Example): Draft => ({ example, text: recall(`text ${example.id}`) || example.text })

export function App() {
  const [draft, setDraft] = useState(() =>
    draftOf(EXAMPLES.find(({ id }) => id === recall('example')) ?? EXAMPLES[0]),
  )
  const [connection, setConnection] = useState<Connection>()
  const [lastRun, setLastRun] = useState<Run>()
  const [running, setRunning] = useState<Run>()
  const [opened, setOpened] = useState<Converted>()
  const runner = useMemo(() => new Runner(setConnection), [])
  const opening = useAction()
  const { example, text } = draft

  useEffect(() => {
    save('example', example.id)
    const start = async () => {
      const run = await runner.run(example.id, text)
      if (run) setLastRun(run)
      if (run?.json) setRunning(run)
    }
    const timer = setTimeout(start, draft.isTyped ? TYPING_PAUSE_MS : 0)
    return () => clearTimeout(timer)
  }, [example, text])

  const write = (next: Draft) => {
    // An example that is as it came is not kept, so that a newer playground can bring a newer one.
    const isSaved = save(`text ${next.example.id}`, next.text === next.example.text ? '' : next.text)
    setDraft({ ...next, isUnsaved: !isSaved })
    if (opening.error) opening.run(async () => undefined)
  }
  const take = ({ schema, notes }: Converted) => write({ example: OWN, text: schema, notes })
  const openFiles = (files: File[]) =>
    opening.run(async () => {
      const converted = await readFiles(files)
      if (draftOf(OWN).text.trim()) setOpened(converted)
      else take(converted)
    })

  const run = lastRun?.example === example.id ? lastRun : undefined
  const unsaved = draft.isUnsaved ? ['This browser cannot keep the text, so a reload will lose it.'] : []
  return (
    <DropZone onFiles={openFiles}>
      <Header connection={connection} hasRun={lastRun !== undefined} />
      <main>
        <div class="examples" role="group" aria-label="Examples">
          {EXAMPLES.map((one) => (
            <button aria-pressed={one === example} onClick={() => setDraft(draftOf(one))}>
              <strong>{one.title}</strong> <span>{one.about}</span>
            </button>
          ))}
        </div>
        <div class="panes">
          <SourcePane
            example={example}
            text={text}
            run={run}
            notes={[...unsaved, ...(draft.notes ?? []), ...(run?.notes ?? [])]}
            fileError={opening.error}
            onType={(typed) => write({ example, text: typed, isTyped: true })}
            onReplace={(other) => write({ example, text: other })}
            onFiles={openFiles}
          />
          <ApiPane
            key={example.id}
            connection={connection}
            example={example}
            json={running?.example === example.id ? running.json : undefined}
            run={run}
          />
        </div>
      </main>
      {opened && (
        <Confirm
          title="Replace your source?"
          verb="Replace"
          onConfirm={() => take(opened)}
          onClose={() => setOpened(undefined)}
        >
          The file takes the place of the text and the rows under “{OWN.title}”.
        </Confirm>
      )}
    </DropZone>
  )
}
