import type { ComponentChildren } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { shorten } from '../format.ts'
import { layOut, looksLikeJson, type Token } from '../json.ts'
import { IconButton } from './icon.tsx'
import { isPicture, Picture } from './picture.tsx'

const MOST_CHARACTERS = 65_536
const COPIED_MS = 1500

interface Props {
  label: string
  text: string
  /** Drawn in place of the text. */
  children?: ComponentChildren
}

/** A captioned block of text that can be copied. JSON is indented and coloured. */
export function Code({ label, text, children }: Props) {
  const content = useMemo(() => {
    const shown = text.slice(0, MOST_CHARACTERS)
    return looksLikeJson(shown) ? layOut(shown).map(drawToken) : shown
  }, [text])
  return (
    <div class="code" role="group" aria-label={label}>
      <div class="code-head">
        <span class="caption">{label}</span>
        {text.length >= MOST_CHARACTERS && <span class="muted">The first 64 KB</span>}
        {text && <CopyButton label={label} text={text} />}
      </div>
      <pre>{children ?? (text ? content : <span class="muted">Empty</span>)}</pre>
    </div>
  )
}

function drawToken({ kind, text }: Token) {
  if (kind === 'plain') return text
  const inner = text.slice(1, -1)
  if (!isPicture(inner)) return <span class={`json-${kind}`}>{text}</span>
  return (
    <span class="json-string">
      <Picture url={inner} />"{shorten(inner, 18)}"
    </span>
  )
}

function CopyButton({ label, text }: Props) {
  const [result, setResult] = useState<'Copied' | 'Select the text to copy it'>()
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text)
      setResult('Copied')
    } catch {
      // There is no clipboard on an insecure origin.
      setResult('Select the text to copy it')
    }
    setTimeout(() => setResult(undefined), COPIED_MS)
  }
  return (
    <>
      <span class="muted" role="status">
        {result}
      </span>
      <IconButton icon={result === 'Copied' ? 'check' : 'copy'} label={`Copy: ${label}`} onClick={copy} />
    </>
  )
}
