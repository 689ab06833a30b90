import type { ComponentChildren } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import { Segments } from '../parts/inputs.tsx'

const ZOOMS = ['Fit', '100%'] as const
/** Smaller than this, a drawing starts at its real size, since its text could not be read. */
const LEGIBLE = 0.6

/** Shows a drawing whole, or at its real size with scroll bars. */
export function Zoom({
  width,
  height,
  children,
}: {
  width: number
  height: number
  children: ComponentChildren
}) {
  const frame = useRef<HTMLDivElement>(null)
  const [room, setRoom] = useState({ width, height })
  const [chosen, choose] = useState<(typeof ZOOMS)[number]>()
  useLayoutEffect(() => {
    const element = frame.current as HTMLElement
    const measure = () => setRoom({ width: element.offsetWidth - 1, height: element.offsetHeight - 1 })
    const observer = new ResizeObserver(measure)
    measure()
    observer.observe(element)
    return () => observer.disconnect()
  }, [])
  const fit = Math.min(1, room.width / width, room.height / height)
  const zoom = chosen ?? (fit < LEGIBLE ? '100%' : 'Fit')
  const scale = zoom === 'Fit' ? fit : 1
  return (
    <div class="column zoom" ref={frame}>
      {fit < 1 && <Segments label="Zoom" options={ZOOMS} value={zoom} onChange={choose} />}
      <div class="scroller">
        <div class="sheet" style={{ width: `${width * scale}px`, height: `${height * scale}px` }}>
          <div class="canvas" style={{ width: `${width}px`, scale: String(scale) }}>
            {children}
          </div>
        </div>
      </div>
    </div>
  )
}
