globalThis.contestant = {
  base: new URLSearchParams(location.search).get('server') ?? '',
  start: async () => {},
}
