import type { ComponentChildren } from 'preact'
import { useState } from 'preact/hooks'
import { Empty } from '../../client/inspector/parts/states.tsx'

const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files')

/** Takes files that are dropped anywhere on the page, before the editor can insert them as text. */
export function DropZone({
  children,
  onFiles,
}: {
  children: ComponentChildren
  onFiles(files: File[]): void
}) {
  const [isOver, setOver] = useState(false)
  const hover = (event: DragEvent) => {
    if (!hasFiles(event)) return
    event.preventDefault()
    setOver(true)
  }
  const drop = (event: DragEvent) => {
    setOver(false)
    if (!event.dataTransfer?.files.length) return
    event.preventDefault()
    event.stopPropagation()
    onFiles([...event.dataTransfer.files])
  }
  return (
    <div class="page" onDragOverCapture={hover} onDropCapture={drop}>
      {children}
      {isOver && (
        <div class="drop" onDragLeave={() => setOver(false)}>
          <Empty icon="open" title="Drop to make it an API">
            A schema, db.json, SQL or CSV files. They stay on this device.
          </Empty>
        </div>
      )}
    </div>
  )
}
