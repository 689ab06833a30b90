import { useState } from 'preact/hooks'
import { tablePath } from '../catalog.ts'
import type { Connection } from '../connection.ts'
import { useAction, useLoaded } from '../hooks.ts'
import { parseJson } from '../json.ts'
import { Code } from '../parts/code.tsx'
import { Dialog } from '../parts/dialog.tsx'
import { Icon } from '../parts/icon.tsx'
import { Alert, Failure, Loading } from '../parts/states.tsx'
import { JsonField } from './field.tsx'

interface Props {
  connection: Connection
  name: string
}

/** A data file's top-level value that is not a table. */
export function SingleView({ connection, name }: Props) {
  const [isEditing, setEditing] = useState(false)
  const read = async () => JSON.stringify(await connection.read(tablePath(name)), null, 2)
  const { value: json, error } = useLoaded(read, [connection.revision])
  if (error) return <Failure title="The value could not be read" error={error} />
  if (json === undefined) return <Loading />
  return (
    <>
      <div class="toolbar">
        <span class="muted">A single resource</span>
        <button class="button end" onClick={() => setEditing(true)}>
          <Icon name="edit" />
          Edit
        </button>
      </div>
      <div class="scroller">
        <Code label="Value" text={json} />
      </div>
      {isEditing && (
        <Editor connection={connection} name={name} json={json} onClose={() => setEditing(false)} />
      )}
    </>
  )
}

function Editor({ connection, name, json, onClose }: Props & { json: string; onClose(): void }) {
  const [text, setText] = useState(json)
  const action = useAction()
  const save = async () => {
    await connection.send('PUT', tablePath(name), JSON.stringify(parseJson(text)))
    onClose()
  }
  return (
    <Dialog
      title={`Edit ${name}`}
      onSubmit={() => action.run(save)}
      onClose={onClose}
      buttons={<button class="button primary">Save</button>}
    >
      {action.error && <Alert error={action.error} />}
      <JsonField text={text} onInput={setText} />
    </Dialog>
  )
}
