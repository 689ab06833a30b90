/** A body that can be read back in the page. WebKit cannot read a FormData that holds a file, so it is written out. */
export function readableBody<T>(body: T): T | Blob {
  if (typeof document === 'undefined' || !(body instanceof FormData)) return body
  if ([...body.values()].every((value) => typeof value === 'string')) return body
  const boundary = `tablemock${Math.random().toString(36).slice(2)}`
  const quoted = (text: string) => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`
  const parts = [...body].flatMap(([name, value]) => {
    const file =
      typeof value === 'string'
        ? ''
        : `; filename=${quoted(value.name)}\r\nContent-Type: ${value.type || 'application/octet-stream'}`
    return [
      `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}${file}\r\n\r\n`,
      value,
      '\r\n',
    ]
  })
  return new Blob([...parts, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` })
}
