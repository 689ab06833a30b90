export const Method = ({ name }: { name: string }) => (
  <span class="method" data-method={name}>
    {name}
  </span>
)

/** Status 0 is a network error. */
export function Status({ code, text }: { code: number; text?: string }) {
  const tone = code === 0 || code >= 500 ? 'bad' : code >= 400 ? 'warn' : 'good'
  return (
    <span class={`badge status ${tone}`}>
      {code || 'Failed'} {text}
    </span>
  )
}
