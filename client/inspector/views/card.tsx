import type { ComponentChildren } from 'preact'

export const Card = (props: { title: string; about: string; children: ComponentChildren }) => (
  <div class="card" role="group" aria-label={props.title}>
    <div>
      <h2>{props.title}</h2>
      <p class="muted">{props.about}</p>
    </div>
    <div class="card-body">{props.children}</div>
  </div>
)

/** A row of inputs that hands over their text by name. */
export function InlineForm(props: {
  children: ComponentChildren
  onSubmit(values: Record<string, string>): void
}) {
  return (
    <form
      class="inline"
      onSubmit={(event) => {
        event.preventDefault()
        props.onSubmit(Object.fromEntries(new FormData(event.currentTarget)) as Record<string, string>)
      }}
    >
      {props.children}
    </form>
  )
}
