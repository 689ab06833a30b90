// When the worker stops in the middle of a request, Chromium sends that request again to the next run. A write
// that was already committed would then happen twice. So the page keeps a list of the writes under way, and the
// next run fails those as a crashed server would.
import type { Call } from '../host/protocol.ts'

/** Chromium repeats a request at once; the same write after this long is a new one. */
const REPLAY_WINDOW_MS = 5000

export class Replays {
  #suspects: number[] = []
  #tell: (mark: number, isUnderWay: boolean) => void

  constructor(tell: (mark: number, isUnderWay: boolean) => void) {
    this.#tell = tell
  }

  /** The writes that the last run of the worker never answered. */
  expect(marks: number[]): void {
    this.#suspects = marks
    if (marks.length > 0) setTimeout(() => (this.#suspects = []), REPLAY_WINDOW_MS)
  }

  async guard(call: Call, answer: () => Promise<Response>): Promise<Response> {
    const mark = markOf(call)
    const suspect = this.#suspects.indexOf(mark)
    if (suspect >= 0) {
      this.#suspects.splice(suspect, 1)
      return Response.error()
    }
    this.#tell(mark, true)
    // A turn later, the response has left the worker.
    return answer().finally(() => setTimeout(() => this.#tell(mark, false)))
  }
}

function markOf({ method, url, body }: Call): number {
  let hash = 0
  for (const letter of method + url) hash = (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0
  for (const byte of body) hash = (Math.imul(hash, 31) + byte) | 0
  return hash
}
