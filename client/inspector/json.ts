const { rawJSON } = JSON as { rawJSON?: (text: string) => unknown }

/** As JSON.parse, but an integer too long for a double keeps its digits, where the browser can do that. */
export function parseJson<T = unknown>(text: string): T {
  return JSON.parse(text, (_, value: unknown, context?: { source: string }) =>
    Number.isInteger(value) && !Number.isSafeInteger(value) && rawJSON && context
      ? rawJSON(context.source)
      : value,
  ) as T
}

export interface Token {
  kind: 'key' | 'string' | 'number' | 'literal' | 'plain'
  text: string
}

const TOKEN = /("(?:[^"\\]|\\.)*"?)(\s*:)?|\[\s*\]|\{\s*\}|[[\]{},]|[^\s"[\]{},]+/gs
const DEEPEST_INDENT = 40

/** Indents JSON without parsing it, so that a body which was cut short still reads well. */
export function layOut(json: string): Token[] {
  const tokens: Token[] = []
  let depth = 0
  const line = () => `\n${'  '.repeat(Math.max(0, Math.min(depth, DEEPEST_INDENT)))}`
  const plain = (text: string) => tokens.push({ kind: 'plain', text })
  for (const [text, quoted, colon] of json.matchAll(TOKEN)) {
    if (quoted) {
      tokens.push({ kind: colon ? 'key' : 'string', text: quoted })
      if (colon) plain(': ')
    } else if (text === '{' || text === '[') {
      depth++
      plain(text + line())
    } else if (text === '}' || text === ']') {
      depth--
      plain(line() + text)
    } else if (text === ',') plain(text + line())
    else if (/^[[{]/.test(text)) plain(text.replace(/\s/g, ''))
    else tokens.push({ kind: /^[-\d]/.test(text) ? 'number' : 'literal', text })
  }
  return tokens
}

export const looksLikeJson = (text: string): boolean =>
  /^\s*(\{\s*["}]|\[\s*([-\d"[\]{]|true|false|null))/.test(text)
