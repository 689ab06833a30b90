import type { ComponentChildren } from 'preact'
import { useId, useLayoutEffect, useRef } from 'preact/hooks'
import { useAction } from '../hooks.ts'
import { Alert } from './states.tsx'

interface Props {
  title: string
  children: ComponentChildren
  /** The buttons after Cancel. */
  buttons: ComponentChildren
  /** Beside the title. */
  tools?: ComponentChildren
  onSubmit(): void
  onClose(): void
}

/** A modal form. It is open for as long as it is drawn. */
export function Dialog({ title, children, buttons, tools, onSubmit, onClose }: Props) {
  const id = useId()
  const ref = useRef<HTMLDialogElement>(null)
  useLayoutEffect(() => {
    const dialog = ref.current
    dialog?.showModal()
    dialog?.querySelector<HTMLElement>('.dialog-body :is(input, select, textarea):not([readonly])')?.focus()
    // Closing gives the focus back; removal alone would not.
    return () => dialog?.close()
  }, [])
  return (
    <dialog ref={ref} aria-labelledby={id} onClose={onClose} onKeyDown={(event) => event.stopPropagation()}>
      <form
        noValidate
        onSubmit={(event) => {
          event.preventDefault()
          onSubmit()
        }}
      >
        <div class="dialog-head">
          <h2 id={id}>{title}</h2>
          {tools}
        </div>
        <div class="dialog-body">{children}</div>
        <div class="dialog-foot">
          <button type="button" class="button" onClick={onClose}>
            Cancel
          </button>
          {buttons}
        </div>
      </form>
    </dialog>
  )
}

interface Question {
  title: string
  children: ComponentChildren
  verb: string
  /** The dialog stays, with the error, if this rejects. */
  onConfirm(): Promise<unknown> | void
  onClose(): void
}

/** Asks before something that cannot be undone. Cancel has the focus. */
export function Confirm({ title, children, verb, onConfirm, onClose }: Question) {
  const action = useAction()
  const confirm = async () => {
    await onConfirm()
    onClose()
  }
  return (
    <Dialog
      title={title}
      onSubmit={() => action.run(confirm)}
      onClose={onClose}
      buttons={
        <button class="button danger" aria-disabled={action.isBusy}>
          {verb}
        </button>
      }
    >
      <p>{children}</p>
      {action.error && <Alert error={action.error} />}
    </Dialog>
  )
}
