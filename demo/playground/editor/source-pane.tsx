import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks'
import { plural } from '../../../client/inspector/format.ts'
import { Confirm } from '../../../client/inspector/parts/dialog.tsx'
import { Icon } from '../../../client/inspector/parts/icon.tsx'
import { FileButton } from '../../../client/inspector/parts/inputs.tsx'
import { Alert } from '../../../client/inspector/parts/states.tsx'
import type { Details } from '../../../host/error.ts'
import type { Example } from '../examples.ts'
import type { Run } from '../runner.ts'
import { PASTED } from '../source.ts'
import { Editor } from './editor.ts'

const MOST_LISTED = 100

interface Props {
  example: Example
  text: string
  /** The last one to finish, which may be of an earlier text. */
  run: Run | undefined
  notes: string[]
  fileError: Details | undefined
  onType(text: string): void
  onReplace(text: string): void
  onFiles(files: File[]): void
}

export function SourcePane({ example, text, run, notes, fileError, onType, onReplace, onFiles }: Props) {
  const parent = useRef<HTMLDivElement>(null)
  const editor = useRef<Editor | undefined>(undefined)
  const [isRestoring, setRestoring] = useState(false)
  // One editor for each example, so that undo stays within it.
  useLayoutEffect(() => {
    const created = (editor.current = new Editor(parent.current as Element, text, onType))
    return () => created.destroy()
  }, [example])
  useLayoutEffect(() => editor.current?.show(text), [example, text])
  const isCurrent = run?.text === text
  const problems = run?.problems ?? []
  useEffect(() => void (isCurrent && editor.current?.mark(problems.slice(0, MOST_LISTED))), [run, isCurrent])
  const schema = isCurrent && run.json !== text ? run.json : undefined

  return (
    <section class="pane source" aria-label="Source">
      <div class="toolbar">
        <h2>Source</h2>
        <span role="status">
          {!isCurrent ? (
            <span class="badge">Checking</span>
          ) : problems.length > 0 ? (
            <span class="badge bad">{plural(problems.length, 'problem')}</span>
          ) : (
            run.json && <span class="badge good">Live</span>
          )}
        </span>
        <span class="end" />
        {schema && (
          <button class="button" onClick={() => onReplace(schema)}>
            To schema
          </button>
        )}
        {example.text && text !== example.text && (
          <button class="button" onClick={() => setRestoring(true)}>
            Restore
          </button>
        )}
        <FileButton accept=".json,.json5,.sql,.csv,.tsv,.txt,.yaml,.yml" multiple onFiles={onFiles}>
          Open
        </FileButton>
      </div>
      {fileError && <Alert error={fileError} />}
      <div class="editor" ref={parent} />
      {problems.length + notes.length > 0 && (
        <ul class="problems" aria-label="Problems and notes" tabIndex={0}>
          {problems.slice(0, MOST_LISTED).map(({ place, message, fix }) => (
            <li>
              <button onClick={() => editor.current?.goTo(place)}>
                <Icon name="alert" />
                <span>
                  <code>{place.replace(`${PASTED}, `, '')}</code> {message} <span class="muted">{fix}</span>
                </span>
              </button>
            </li>
          ))}
          {[...new Set(notes)].slice(0, MOST_LISTED).map((note) => (
            <li class="note">
              <Icon name="alert" />
              {note}
            </li>
          ))}
        </ul>
      )}
      {isRestoring && (
        <Confirm
          title={`Restore ${example.title}?`}
          verb="Restore"
          onConfirm={() => onReplace(example.text)}
          onClose={() => setRestoring(false)}
        >
          Your edits to this example are discarded, and its rows are seeded again.
        </Confirm>
      )}
    </section>
  )
}
