import { graphlib, layout } from '@dagrejs/dagre'
import type { Column, Table } from '../catalog.ts'

/** In pixels, as in views.css. */
const WIDTH = 200
const HEAD = 36
const LINE = 22
const PADDING = 5
const LOOP = 34
const MOST_LINES = 12

interface Point {
  x: number
  y: number
}

export interface Box extends Point {
  width: number
  height: number
  columns: Column[]
}

export interface Layout {
  width: number
  height: number
  /** In the order of the tables. */
  boxes: Box[]
  /** SVG paths from a parent's key to the foreign key that points to it. */
  links: { title: string; path: string }[]
}

/** Places parents to the left of their children. */
export function layOutTables(tables: Table[]): Layout {
  const graph = new graphlib.Graph()
  graph.setGraph({ rankdir: 'LR', nodesep: 22, ranksep: 64, marginx: LOOP, marginy: 20 })
  // By position, since a table's name can be anything.
  const shown = tables.map(shownColumns)
  tables.forEach((table, index) => {
    const lines = Math.min(table.columns.length, (shown[index]?.length ?? 0) + 1)
    graph.setNode(String(index), { width: WIDTH, height: HEAD + lines * LINE + 2 * PADDING })
  })
  const relations = tables.flatMap((table, child) =>
    table.relations
      .map((relation) => ({
        ...relation,
        child,
        parent: tables.findIndex(({ name }) => name === relation.table),
      }))
      .filter(({ parent }) => parent >= 0),
  )
  for (const { parent, child } of relations)
    if (parent !== child) graph.setEdge(String(parent), String(child), {})
  layout(graph)

  const boxes = shown.map((columns, index): Box => {
    const { x, y, width, height } = graph.node(String(index)) as Box
    return { x: x - width / 2, y: y - height / 2, width, height, columns }
  })
  const links = relations.map(({ parent, child, table, target, column }) => {
    const [from, to] = [boxes[parent] as Box, boxes[child] as Box]
    const title = `${tables[child]?.name}.${column} → ${table}.${target}`
    if (parent === child) return { title, path: loop(port(from, target, 1), port(to, column, 1)) }
    const { points } = graph.edge(String(parent), String(child)) as { points: Point[] }
    const side = from.x < to.x ? 1 : -1
    // Every second point is a lane between the boxes of a rank that the link passes.
    const lanes = points.slice(2, -2).filter((_, index) => index % 2 === 0)
    const via = lanes.flatMap(({ x, y }) => [-side, side].map((end) => ({ x: x + (end * WIDTH) / 2, y })))
    return { title, path: curve([port(from, target, side), ...via, port(to, column, -side)]) }
  })
  const { width = 0, height = 0 } = graph.graph() as Partial<Box>
  return { width, height, boxes, links }
}

/** The first few columns, and all that a link may end at. */
function shownColumns({ columns, key, relations }: Table): Column[] {
  const isLinked = ({ name }: Column) => key.includes(name) || relations.some(({ column }) => column === name)
  return columns.filter((column, index) => index < MOST_LINES || isLinked(column))
}

/** Beside a column's line: on the right for side 1, on the left for -1. */
function port(box: Box, column: string, side: number): Point {
  const line = box.columns.findIndex(({ name }) => name === column)
  return {
    x: box.x + (side > 0 ? box.width : 0),
    y: box.y + (line < 0 ? HEAD / 2 : HEAD + PADDING + (line + 0.5) * LINE),
  }
}

const loop = (from: Point, to: Point) =>
  `M${from.x} ${from.y}C${from.x + LOOP} ${from.y} ${to.x + LOOP} ${to.y} ${to.x + 8} ${to.y}H${to.x}`

function curve(points: Point[]): string {
  const step = ({ x, y }: Point, index: number) => {
    const last = points[index - 1]
    if (!last) return `M${x} ${y}`
    const [middle, lead] = [(last.x + x) / 2, Math.sign(x - last.x) * 8]
    return `C${middle} ${last.y} ${middle - lead} ${y} ${x - lead} ${y}H${x}`
  }
  return points.map(step).join('')
}
