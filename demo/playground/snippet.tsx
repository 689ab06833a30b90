import { Code } from '../../client/inspector/parts/code.tsx'

const PARTS = /('(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|\b(?:import|from|const|await)\b)/

/** A JavaScript string literal that is also safe inside a <script> element. */
export function quote(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|['<]/g, (found) => ESCAPES[found] ?? found)
  return `'${escaped}'`
}

const ESCAPES: Record<string, string> = { '\\"': '"', "'": "\\'", '<': '\\x3c' }

export const Snippet = ({ label, code }: { label: string; code: string }) => (
  <Code label={label} text={code}>
    {code
      .split(PARTS)
      .map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          <span class={/^['"]/.test(part) ? 'json-string' : 'json-literal'}>{part}</span>
        ),
      )}
  </Code>
)
