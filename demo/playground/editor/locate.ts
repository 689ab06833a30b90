import { parse, type AnyNode, type ValueNode } from '@humanwhocodes/momoa'
import type { Text } from '@codemirror/state'

export interface Span {
  from: number
  to: number
}

/** Finds places such as `line 3, column 7` or `tables[1].columns[0].type` in a document. */
export function createLocator(doc: Text): (place: string) => Span {
  let root: ValueNode | null | undefined
  return (place) => {
    const [, line, column] = /\bline (\d+)(?:, column (\d+))?/.exec(place) ?? []
    if (line) return atLine(doc, Number(line), column === undefined ? undefined : Number(column))
    if (root === undefined) root = parseTree(doc)
    const span = root ? atPath(root, place) : { from: 0, to: doc.length }
    // A whole table underlined would hide the problems inside it.
    return { from: span.from, to: Math.min(span.to, doc.lineAt(span.from).to) }
  }
}

function atLine(doc: Text, number: number, column?: number): Span {
  const line = doc.line(Math.max(1, Math.min(number, doc.lines)))
  if (column === undefined) return { from: line.from, to: line.to }
  const from = Math.min(line.from + Math.max(0, column - 1), line.to)
  return { from, to: from + (/^("[^"]*"|\w+|.)/.exec(doc.sliceString(from, line.to))?.[0].length ?? 0) }
}

function parseTree(doc: Text): ValueNode | null {
  try {
    return parse(doc.toString(), { mode: 'json5' }).body
  } catch {
    return null
  }
}

const spanOf = ({ loc }: AnyNode): Span => ({ from: loc.start.offset, to: loc.end.offset })

/** Follows the path as far as the document has it: a key that is missing is marked on its object. */
function atPath(node: ValueNode, path: string, span = spanOf(node)): Span {
  const rest = path.replace(/^\./, '')
  if (node.type === 'Array') {
    const [step = '', index] = /^\[(\d+)\]/.exec(rest) ?? []
    const element = node.elements[Number(index)]
    return element ? atPath(element.value, rest.slice(step.length)) : span
  }
  if (node.type !== 'Object') return span
  for (const member of node.members) {
    // Compared with the keys that are there, since a key may itself hold a dot.
    const key = member.name.type === 'String' ? member.name.value : member.name.name
    if (rest.startsWith(key) && /^($|[.[])/.test(rest.slice(key.length)))
      return atPath(member.value, rest.slice(key.length), spanOf(member))
  }
  return span
}
