// Shows a Response on an XMLHttpRequest that was never sent, by shadowing its read-only properties.

const shadowed = new WeakMap<XMLHttpRequest, Set<string>>()

export function show(xhr: XMLHttpRequest, properties: Partial<XMLHttpRequest>): void {
  const names = shadowed.get(xhr) ?? new Set()
  shadowed.set(xhr, names)
  for (const [name, value] of Object.entries(properties)) {
    names.add(name)
    Object.defineProperty(xhr, name, { value, configurable: true, writable: true })
  }
}

/** Makes the object native again, for its next `open`. */
export function forget(xhr: XMLHttpRequest): void {
  for (const name of shadowed.get(xhr) ?? []) Reflect.deleteProperty(xhr, name)
}

export function dispatch(target: EventTarget, type: string, size = 0): void {
  const progress = { lengthComputable: size > 0, loaded: size, total: size }
  target.dispatchEvent(type === 'readystatechange' ? new Event(type) : new ProgressEvent(type, progress))
}

export function deliver(xhr: XMLHttpRequest, response: Response, bytes: ArrayBuffer, hadBody: boolean): void {
  const { status, statusText, url, headers } = response
  const step = (properties: Partial<XMLHttpRequest>) => {
    show(xhr, properties)
    dispatch(xhr, 'readystatechange')
  }
  if (hadBody) for (const type of ['loadstart', 'progress', 'load', 'loadend']) dispatch(xhr.upload, type, 1)
  step({
    readyState: XMLHttpRequest.HEADERS_RECEIVED,
    status,
    statusText,
    responseURL: url,
    getResponseHeader: (name) => headers.get(name),
    getAllResponseHeaders: () => [...headers].map(([name, value]) => `${name}: ${value}\r\n`).join(''),
  })
  step({
    readyState: XMLHttpRequest.LOADING,
    ...readBody(xhr.responseType, bytes, headers.get('content-type') ?? ''),
  })
  dispatch(xhr, 'progress', bytes.byteLength)
  step({ readyState: XMLHttpRequest.DONE })
  for (const type of ['load', 'loadend']) dispatch(xhr, type, bytes.byteLength)
}

function readBody(
  kind: XMLHttpRequestResponseType,
  bytes: ArrayBuffer,
  type: string,
): Partial<XMLHttpRequest> {
  if (kind === 'arraybuffer') return { response: bytes }
  if (kind === 'blob') return { response: new Blob([bytes], { type }) }
  const text = new TextDecoder().decode(bytes)
  if (kind === 'document') {
    const parsed = new DOMParser().parseFromString(text, type.includes('html') ? 'text/html' : 'text/xml')
    return { response: parsed, responseXML: parsed }
  }
  if (kind !== 'json') return { response: text, responseText: text }
  try {
    return { response: JSON.parse(text) }
  } catch {
    return { response: null }
  }
}
