import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import { json } from '@codemirror/lang-json'
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language'
import { lintGutter, setDiagnostics } from '@codemirror/lint'
import { Annotation, Compartment } from '@codemirror/state'
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from '@codemirror/view'
import { tags } from '@lezer/highlight'
import type { Problem } from '../../../host/error.ts'
import { isJson } from '../source.ts'
import { createLocator } from './locate.ts'

const HINT = `Paste a schema, a db.json, SQL or CSV. For instance:

CREATE TABLE books (
  id INTEGER PRIMARY KEY,
  title TEXT NOT NULL,
  author TEXT,
  published DATE
);`

const colours = HighlightStyle.define([
  { tag: tags.string, class: 'json-string' },
  { tag: tags.number, class: 'json-number' },
  { tag: [tags.bool, tags.null], class: 'json-literal' },
  { tag: [tags.brace, tags.squareBracket, tags.separator], class: 'muted' },
])

const fromOutside = Annotation.define<true>()
const JSON_LANGUAGE = json()

/** CodeMirror, as the playground uses it. Tab is left to move the focus. */
export class Editor {
  #view: EditorView
  #language = new Compartment()

  constructor(parent: Element, doc: string, onType: (text: string) => void) {
    const extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      highlightActiveLine(),
      syntaxHighlighting(colours),
      placeholder(HINT),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      this.#language.of([]),
      EditorView.contentAttributes.of({ 'aria-label': 'Source', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((one) => one.annotation(fromOutside)))
          onType(state.doc.toString())
      }),
    ]
    this.#view = new EditorView({ parent, doc, extensions })
  }

  /** Replaces the text, unless it is there already. Undo brings the old one back. */
  show(text: string): void {
    const { state } = this.#view
    const language = isJson(text) ? JSON_LANGUAGE : []
    const isShown = state.doc.eq(state.toText(text))
    this.#view.dispatch({
      changes: isShown ? undefined : { from: 0, to: state.doc.length, insert: text },
      effects: this.#language.get(state) === language ? [] : this.#language.reconfigure(language),
      annotations: fromOutside.of(true),
    })
  }

  mark(problems: Problem[]): void {
    const locate = createLocator(this.#view.state.doc)
    const diagnostics = problems.map(({ place, message, fix }) => ({
      ...locate(place),
      severity: 'error' as const,
      message: `${message} ${fix}`,
    }))
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics))
  }

  goTo(place: string): void {
    const { from, to } = createLocator(this.#view.state.doc)(place)
    this.#view.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: 'center' }),
    })
    this.#view.focus()
  }

  destroy(): void {
    this.#view.destroy()
  }
}
