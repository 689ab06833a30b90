export const formatCount = (count: number): string => count.toLocaleString('en')

export const plural = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`

export const formatDuration = (ms: number): string =>
  ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toFixed(ms < 100 ? 1 : 0)} ms`

export const shorten = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most)}…` : text
