// Bodies that the platform's Request cannot read. WebKit refuses a form that holds a file, and Node takes jsdom's
// Blob, FormData and URLSearchParams for the text "[object …]".

const kindOf = (value: unknown) => Object.prototype.toString.call(value).slice('[object '.length, -1)

/** The signal stays outside the request, since jsdom's is not Node's kind either. */
export async function createRequest(input: string | Request, init?: RequestInit): Promise<Request> {
  const converting = readableBody(init?.body)
  return new Request(input, { ...init, ...(converting && { body: await converting }), signal: null })
}

/** Undefined for a body that is readable as it is. */
export function readableBody(body: unknown): Promise<Blob> | undefined {
  switch (kindOf(body)) {
    case 'Blob':
    case 'File':
      return toBlob([body as Blob], (body as Blob).type)
    case 'URLSearchParams':
      return toBlob([String(body)], 'application/x-www-form-urlencoded;charset=utf-8')
    case 'FormData':
      return multipart(body as FormData)
    default:
      return undefined
  }
}

function multipart(form: FormData): Promise<Blob> {
  const boundary = `tablemock-${crypto.getRandomValues(new Uint32Array(4)).join('')}`
  const quoted = (name: string) => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`
  const parts = [...form].flatMap(([name, value]) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`
    if (typeof value === 'string') return `${head}\r\n\r\n${value.replace(/\r\n?|\n/g, '\r\n')}\r\n`
    const type = value.type || 'application/octet-stream'
    return [`${head}; filename=${quoted(value.name)}\r\nContent-Type: ${type}\r\n\r\n`, value, '\r\n']
  })
  return toBlob([...parts, `--${boundary}--\r\n`], `multipart/form-data; boundary=${boundary}`)
}

async function toBlob(parts: (string | Blob)[], type: string): Promise<Blob> {
  const NativeBlob = (await new Response().blob()).constructor as typeof Blob
  const native = parts.map((part) =>
    typeof part === 'string' || part instanceof NativeBlob ? part : read(part),
  )
  return new NativeBlob(await Promise.all(native), { type })
}

function read(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  const reader = new FileReader()
  return new Promise((resolve) => {
    reader.addEventListener('loadend', () => resolve(new Uint8Array(reader.result as ArrayBuffer)))
    reader.readAsArrayBuffer(blob)
  })
}

/** A body as it is now. A request that must wait would otherwise send what the app puts in it later. */
export function snapshot<T>(body: T): T {
  switch (kindOf(body)) {
    case 'URLSearchParams':
      return new URLSearchParams(String(body)) as T
    case 'FormData': {
      const copy = new ((body as FormData).constructor as typeof FormData)()
      for (const [name, value] of body as FormData) copy.append(name, value)
      return copy as T
    }
    default:
      return ArrayBuffer.isView(body) || kindOf(body) === 'ArrayBuffer' ? structuredClone(body) : body
  }
}
