// What the playground keeps between visits, apart from the rows.

/** Holds what localStorage refuses: it may be blocked, or too small for a large file. */
const unsaved = new Map<string, string>()

const keyOf = (name: string) => `tablemock playground ${new URL('.', location.href).pathname} ${name}`

export function recall(name: string): string | undefined {
  try {
    return unsaved.get(name) ?? localStorage.getItem(keyOf(name)) ?? undefined
  } catch {
    return undefined
  }
}

/** Returns whether the text will outlive a reload. */
export function save(name: string, text: string): boolean {
  try {
    localStorage.setItem(keyOf(name), text)
    unsaved.delete(name)
    return true
  } catch {
    unsaved.set(name, text)
    return false
  }
}
