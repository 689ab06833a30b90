/** Compiles WASM that was gzipped and then written as base64, which is how it travels inside a script. */
export async function unpack(packed: string): Promise<WebAssembly.Module> {
  const zipped = new Response(fromBase64(packed)).body
  const bytes = await new Response(zipped?.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer()
  return WebAssembly.compile(bytes)
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const native = Uint8Array as { fromBase64?(text: string): Uint8Array<ArrayBuffer> }
  if (native.fromBase64) return native.fromBase64(text)
  const binary = atob(text)
  const bytes = new Uint8Array(binary.length)
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at)
  return bytes
}
