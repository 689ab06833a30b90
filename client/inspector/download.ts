/** Offers JSON text as a file to save. */
export function download(name: string, json: string): void {
  const href = URL.createObjectURL(new Blob([json], { type: 'application/json' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  // Safari reads the URL after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}
